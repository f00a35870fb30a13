using SymNmf.Backends;
using SymNmf.Graphs;

namespace SymNmf.Hosting;

/// <summary>One round of the calls that a host will make, from wrapping its arrays to reading the labels.</summary>
internal sealed class Rehearsal<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // A solve of higher rank takes far longer than compiling the few kernels that it does not share with this one.
    private const int MostRank = 64;
    private const int RankIfChosen = 4;
    private const int MostIterations = 12;

    private readonly int rank;
    private readonly int? clusters;
    private readonly WarmUpCalls calls;
    private readonly ClusterOptions settings;
    private readonly CancellationToken token;
    private readonly MadeUpData<T> data;

    public Rehearsal(int? rank, WarmUpOptions options, CancellationToken token)
    {
        this.rank = Math.Min(rank ?? RankIfChosen, MostRank);
        (clusters, calls, this.token) = (rank is null ? null : this.rank, options.Calls, token);
        data = new(this.rank);
        SymNmfOptions solver = options.Settings.Solver;
        settings = options.Settings with
        {
            Solver = solver with
            {
                Start = solver.Start == StartMethod.Given ? StartMethod.Auto : solver.Start,
                MaxIterations = Math.Min(solver.MaxIterations, MostIterations),
                Restarts = Math.Min(solver.Restarts, 2),
                TimeLimit = solver.TimeLimit is null ? null : TimeSpan.FromHours(1),
                Progress = solver.Progress is null ? null : _ => { },
                Samples = null,
                Oversampling = null,
                MemoryLimit = null,
            },
            StartLabels = null,
            Neighbors = null,
            MinDocuments = null,
            MaxDocumentFraction = null,
            SearchProgress = null,
        };
    }

    public void Run()
    {
        // A similarity suits points or documents, and is an error with the other, or with a graph.
        Similarity similarity = settings.Similarity;
        ClusterOptions usual = settings with { Similarity = Similarity.Auto };
        if (Wants(WarmUpCalls.ClusterGraph))
            ClusterGraphs();
        if (Wants(WarmUpCalls.FactorizeSparse))
            FactorizeSparse();
        if (Wants(WarmUpCalls.FactorizeDense))
            FactorizeDense();
        if (Wants(WarmUpCalls.ClusterPoints))
            ClusterPoints(PointRecipe.Takes(similarity) ? settings : usual);
        if (Wants(WarmUpCalls.ClusterDocuments))
            ClusterDocuments(DocumentRecipe.Takes(similarity) ? settings : usual);
        using var backend = new Backend<T>(Executor.Create(settings.Solver));
        KernelShapes<T>.ShareWork(backend.Executor);
        if (Wants(WarmUpCalls.FactorizeDense | WarmUpCalls.ClusterPoints | WarmUpCalls.ClusterDocuments))
            KernelShapes<T>.RunEveryTile(backend.Executor);
        if (Wants(WarmUpCalls.ClusterPoints | WarmUpCalls.ClusterDocuments))
            KernelShapes<T>.RunEveryWidth(backend, data.Graph(isWeighted: true));
    }

    private static void Read(ClusterResult<T> result) => _ = (result.Labels, result.Summary, result.Modularity);

    private bool Wants(WarmUpCalls call) => (calls & call) != 0 && !token.IsCancellationRequested;

    private void ClusterGraphs()
    {
        ClusterOptions options = settings with { Similarity = Similarity.Auto, Standardize = null, Search = null };
        SymmetricOperator<T> pattern = data.Graph(isWeighted: false);
        int[] labels = Clusterer.ClusterGraph(pattern, clusters, options, null, token).Labels;
        ClusterMeasures.Evaluate(pattern, labels, options.Solver);
        Read(Clusterer.ClusterGraph(data.Graph(isWeighted: true), clusters, options, null, token));
    }

    private void ClusterPoints(ClusterOptions options)
    {
        // Few dimensions are searched by a tree, and many by products.
        Read(Clusterer.ClusterPoints(data.Points(isFlat: true), clusters, options, null, token));
        Read(Clusterer.ClusterPoints(data.Points(isFlat: false), clusters, options, null, token));
    }

    private void ClusterDocuments(ClusterOptions options) =>
        Read(Clusterer.ClusterDocuments(data.Counts(), clusters, options with { Standardize = null }, null, token));

    private void FactorizeSparse()
    {
        Factorize(data.Graph(isWeighted: false));
        Factorize(data.Graph(isWeighted: true));
    }

    private void FactorizeDense()
    {
        // A multilevel start is for sparse graphs alone.
        if (settings.Solver.Start == StartMethod.Multilevel)
            return;
        Factorize(data.Dense(SymmetricStorage.Full));
        Factorize(data.Dense(SymmetricStorage.PackedLower));
    }

    private void Factorize(SymmetricOperator<T> x)
    {
        SymmetricOperator<T> normalized = x.Normalize();
        SymNmfOptions options = settings.Solver;
        if (clusters is null)
            SymmetricNmf.SuggestRank(normalized, options: options, cancellationToken: token);
        SymNmfResult<T> result = SymmetricNmf.Factorize(normalized, rank, options, token);
        _ = (result.Labels, result.Summary, result.Factor);
        using var solver = new SymNmfSolver<T>(x.Size, rank, options);
        var factor = new T[x.Size * rank];
        solver.Solve(options.Start == StartMethod.Multilevel ? normalized : x, factor, token);
        if (options.Start == StartMethod.Auto)
            solver.SolveWarm(normalized, factor, token);
    }
}
