using SymNmf.Factorization;
using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Clustering;

/// <summary>One clustering from end to end: input → plan → graph → partition → factor → result.</summary>
internal sealed class Pipeline<T> : IDisposable where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RowMajorMatrix<T>? start;
    private readonly int? clusters;

    public Pipeline(int? clusters, ClusterOptions? options, RowMajorMatrix<T>? start, CancellationToken token)
    {
        (this.clusters, Options, this.start) = (clusters, options ?? new(), start);
        Options.Validate();
        OptionChecks.Validate(Options.Solver, clusters ?? start?.Columns ?? 1);
        Job = new(Options.Solver, token) { SearchProgress = Options.SearchProgress };
    }

    public Job<T> Job { get; }

    public ClusterOptions Options { get; }

    public ClusterPlan Plan(InputShape input, long inputBytes = 0) => ClusterPlanner.Make(
        input with { Room = Job.Arena.Room - inputBytes, ValueBytes = Unsafe.SizeOf<T>() }, clusters, Options,
        start is null ? null : (start.Rows, start.Columns));

    public ClusterResult<T> Cluster(SymmetricOperator<T> graph)
    {
        // If even this is over the limit, the next step refuses, and says what it needs as well.
        Job.Arena.HeldBytes += graph.Traits.StoredBytes;
        var built = new BuiltGraph<T>(graph, "as given");
        bool isDefault = !ClusterPlanner.NamesMethod(Options.Solver, start is not null);
        if (graph is SharedRowsOperator<T> shared && (isDefault || Options.Solver.Start == StartMethod.Multilevel))
            built = built with { Weights = shared.Distinct, Copies = shared.Copies };

        // An early stop needs a plan too, and one for a matrix of zeros is as good as any.
        var shape = new InputShape(InputForm.Products, graph.Size) { IsNormalized = graph is HypergraphOperator<T> };
        if (built.Weights is StoredOperator<T> stored)
        {
            shape = new(stored is SparseOperator<T> ? InputForm.Sparse : InputForm.Dense, graph.Size)
            {
                IsNormalized = stored.IsNormalized,
                Nonzeros = isDefault ? stored.CountNonzeros(Job.Executor, Job.Token) : 0,
            };
        }

        ClusterPlan plan = Plan(shape);
        return Guard(plan, built, () => Solve(plan, Prepare(plan, built)));
    }

    public ClusterResult<T> Cluster(InputForm form, StoredMatrix<T> table)
    {
        ClusterPlan plan = Plan(form, table);
        return Guard(plan, table.Rows, plan.Recipe, () =>
        {
            (ClusterPlan settled, ClusterGraph<T> graph) = Build(plan, table);
            return Solve(settled, graph);
        });
    }

    public ClusterGraph<T> BuildGraph(InputForm form, StoredMatrix<T> table) => Build(Plan(form, table), table).Graph;

    /// <summary>Puts a graph into the form that the plan's route reads.</summary>
    public ClusterGraph<T> Prepare(ClusterPlan plan, BuiltGraph<T> built)
    {
        if (built is { Weights: HypergraphOperator<T> hypergraph, Recipe: not null } && plan.Regularization is not null)
        {
            SymNmfOptions options = Job.Share(Options.Solver, hypergraph.Traits.StoredBytes);
            built = built with { Weights = hypergraph.ToMatrix(options).AsSymmetric() };
            Job.Arena.Hold(built.Weights.Traits.StoredBytes, "The hypergraph, written out");
        }

        if (plan.Compresses)
            built = built with { Weights = ((DenseOperator<T>)built.Weights).Compress(Job.Compute()) };
        return new(built, plan.Regularization) { Elapsed = Job.Elapsed };
    }

    public Solution<T> Solve(ClusterPlan plan, ClusterGraph<T> graph)
    {
        if (graph.Built is { Recipe: { } recipe, Weights: SparseOperator<T> { Traits.EntriesPerRow: 0 } })
            throw new ArgumentException($"{recipe.NoEdges}, so there is nothing to cluster by.");
        return plan.Route == Route.Partition
            ? PartitionStage<T>.Solve(Job, plan, graph)
            : FactorStage<T>.Solve(Job, plan, graph, start, measures: !Options.SkipsModularity);
    }

    /// <summary>
    /// Runs the stages. Before there is a graph, the time limit gives a result with no factor and an empty graph, and
    /// the caller's token throws.
    /// </summary>
    public ClusterResult<T> Guard(ClusterPlan plan, int items, Recipe? recipe, Func<Solution<T>> stages)
    {
        try
        {
            return new(stages(), plan, Job.Solver);
        }
        catch (OperationCanceledException) when (Job.Token.IsCancellationRequested)
        {
            Job.CallerToken.ThrowIfCancellationRequested();
            var empty = new SparseOperator<T>(new(items, items, new int[items + 1], default));
            return Stopped(plan, new(empty, "none, since the time limit came first") { Recipe = recipe });
        }
    }

    public void Dispose() => Job.Dispose();

    private ClusterPlan Plan(InputForm form, StoredMatrix<T> table)
    {
        Similarity resembles = Options.Similarity != Similarity.Auto ? Similarity.Auto
            : form == InputForm.Points && Recognition<T>.IsEmbedding(table, null) ? Similarity.Embedding
            : form == InputForm.Documents && Recognition<T>.IsProfile(table) ? Similarity.Profile
            : Similarity.Auto;
        return Plan(new(form, table.Rows) { Resembles = resembles }, table.StoredBytes);
    }

    /// <summary>If the graph is the better for knowing k, a first one chooses k, which then serves as given.</summary>
    private (ClusterPlan Plan, ClusterGraph<T> Graph) Build(ClusterPlan plan, StoredMatrix<T> table)
    {
        long held = Job.Arena.HeldBytes;
        BuiltGraph<T> built = plan.Recipe!.Build(Job, table);
        if (plan is { Clusters: null, Route: Route.Partition, Recipe.NeedsCount: true }
            && built.Weights.Traits.EntriesPerRow > 0)
        {
            CountChoice choice = LadderStage<T>.Choose(Job, plan, built);
            plan = plan with { Clusters = choice.Count, Choice = choice };
            if (choice.Certain is null)
            {
                Job.Arena.HeldBytes = held + 4L * table.Rows * choice.Others.Count;
                plan = plan with { Recipe = plan.Recipe with { Clusters = choice.Count, MostPieces = choice.Count } };
                built = plan.Recipe.Build(Job, table);
            }
        }

        return (plan, Prepare(plan, built));
    }

    /// <summary>The same for a graph that was given, which is there whatever ends the work.</summary>
    private ClusterResult<T> Guard(ClusterPlan plan, BuiltGraph<T> given, Func<Solution<T>> stages)
    {
        try
        {
            return new(stages(), plan, Job.Solver);
        }
        catch (OperationCanceledException) when (Job.Token.IsCancellationRequested)
        {
            return Stopped(plan, given);
        }
    }

    private ClusterResult<T> Stopped(ClusterPlan plan, BuiltGraph<T> built)
    {
        (int items, int rank) = (built.Copies?.DistinctOf.Length ?? built.Weights.Size, plan.Clusters ?? 1);
        var summary = new SolveSummary
        {
            Residual = 1,
            StopReason = Job.CallerToken.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit,
        };
        var zero = new CsrMatrix<T>(items, rank, new int[items + 1], default);
        var graph = new ClusterGraph<T>(built, plan.Regularization) { Elapsed = Job.Elapsed };
        StoredMatrix<T> factor = plan.HasDenseFactor ? TableRows<T>.WriteOut(Job.Arena, zero) : zero;
        return new(new(graph, factor, summary, []) { StartReason = Solution<T>.NoStart }, plan, Job.Solver);
    }
}
