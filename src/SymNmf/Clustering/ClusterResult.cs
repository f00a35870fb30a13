using SymNmf.Analysis;
using SymNmf.Clustering;
using SymNmf.Graphs;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf;

/// <summary>A clustering, the factor that it comes from, and what was chosen on the way.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class ClusterResult<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Solution<T> solution;

    internal ClusterResult(Solution<T> solution, ClusterPlan plan, SymNmfOptions solver)
    {
        (this.solution, Plan) = (solution, plan);
        Resources = new() { Seed = solver.Seed, Threads = solver.Threads, MemoryLimit = solver.MemoryLimit };
    }

    /// <summary>
    /// The cluster of each item, from 0, or −1 where no cluster covers it. The numbers have no gaps, unless
    /// <see cref="ClusterOptions.StartLabels"/> had.
    /// </summary>
    public int[] Labels => Clusters.Labels;

    /// <summary>The largest entry in each row of H, with the sizes of the clusters.</summary>
    public ClusterAssignment Clusters => field ??= ClusterAssignment.FromStored(Factor, Plan.Labels is not null);

    /// <summary>
    /// H, n × k and nonnegative. From the default method on a sparse graph it is a <see cref="CsrMatrix{T}"/> with a
    /// few entries a row, and otherwise a <see cref="RowMajorMatrix{T}"/>.
    /// </summary>
    public StoredMatrix<T> Factor => solution.Factor;

    /// <inheritdoc cref="SymNmfResult{T}.FactorRows"/>
    public IEnumerable<T[]> FactorRows => Enumerable.Range(0, Factor.Rows)
        .Select(row => Enumerable.Range(0, Factor.Columns).Select(column => Factor[row, column]).ToArray());

    /// <summary>The graph, and the matrix that H is a factor of.</summary>
    public ClusterGraph<T> Graph => solution.Graph;

    /// <summary>
    /// How the solve went. Its residual is that of H against <see cref="ClusterGraph{T}.Matrix"/>, or in the joint
    /// factorization the root of the objective over its value at zero.
    /// </summary>
    public SolveSummary Summary => solution.Summary;

    /// <summary>One record for each iteration of each run.</summary>
    public IReadOnlyList<IterationRecord> History => solution.History;

    /// <inheritdoc cref="ClusterQuality.Modularity"/>
    public double Modularity => solution.Modularity;

    /// <summary>If k was chosen, whether the data left little doubt about it. Null if k was given.</summary>
    public bool? IsCountClear => solution.IsCountClear;

    /// <summary>
    /// If the default method chose k, the clustering and up to three others that look natural, coarsest first.
    /// Otherwise none. The levels need not nest.
    /// </summary>
    public IReadOnlyList<ClusterLevel> Levels => field ??= solution.OtherLevels is { } others && Clusters.Count > 0
        ? [.. others.Prepend(new(Clusters.Count, Labels)).DistinctBy(level => level.Count)
            .OrderBy(level => level.Count)]
        : [];

    /// <summary>The eigenvalues that k was chosen by, as it is with a named method. Otherwise null.</summary>
    public RankSuggestion? Suggestion => solution.Suggestion;

    /// <summary>Which start was chosen, and why. The wording may change.</summary>
    public string StartReason => solution.StartReason;

    /// <summary>How k was chosen, and why any items have no label. The wording may change.</summary>
    public IReadOnlyList<string> Notes => field ??= [.. Plan.Notes, .. solution.Notes];

    /// <summary>The features' share of the weight, as given or chosen. Null if there were no features.</summary>
    public double? FeatureWeight => solution.FeatureWeight;

    /// <summary>
    /// From the joint factorization, W: a row for each feature and a column for each of H. Otherwise null.
    /// </summary>
    public RowMajorMatrix<T>? FeatureFactor => solution.FeatureFactor;

    /// <summary>The seed, threads and memory limit of the job, for work that follows it.</summary>
    internal SymNmfOptions Resources { get; }

    internal ClusterPlan Plan { get; }

    /// <summary>Whether the stability is known already, or the graph is small.</summary>
    internal bool IsStabilityCheap => solution.ColumnStabilities is not null
        || (Graph.Built.Weights is StoredOperator<T> { Size: var size, Traits.EntriesPerRow: var entries }
            && Partitioner.Runs(size, (long)(size * entries), Tuning.Default) > 1);

    /// <summary>
    /// Finds how far to believe the clusters, by seeking each in independent searches at many resolutions. That can
    /// take a few times as long as the partition did.
    /// </summary>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>Null if there is no cluster, or the graph's entries are not stored, as in the hypergraph.</returns>
    public ClusterStability? MeasureStability(CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (Clusters.Count == 0 || Graph.Built.Weights is not (SparseOperator<T> or DenseOperator<T>))
            return null;
        if (solution.ColumnStabilities is { } known)
            return new([.. Clusters.Columns.Select(column => known[column])], Clusters.Sizes);
        using var job = new Job<T>(Resources, cancellationToken);
        job.Arena.Hold(Graph.Built.Weights.Traits.StoredBytes + Factor.StoredBytes, "The graph and the factor");
        int[] labels = Graph.DistinctLabels(Labels);
        return new(LadderStage<T>.Measure(job, Plan, Graph.Built, labels, Clusters.Count), Clusters.Sizes);
    }

    /// <summary>
    /// Finds every cluster that each item belongs to. With y the item's row of XH, that is its own, and any c for which
    /// y(c) is over the threshold times the geometric mean of y(own) and the mean y(c) of c's members.
    /// </summary>
    /// <param name="threshold">Over 0 and at most 1, which allows no overlap. The default is 1/3.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>
    /// The shares, with a row for each item and a column for each cluster of <see cref="Labels"/>. A row sums to 1, and
    /// no share is above that of the item's label. An item with no label has an empty row.
    /// </returns>
    public CsrMatrix<T> FindMemberships(double? threshold = null, CancellationToken cancellationToken = default) =>
        Overlap<T>.Find(
            Graph, Factor, Clusters, threshold ?? Overlap<T>.DefaultThreshold, Resources, cancellationToken);

    /// <summary>Finds how the clusters nest.</summary>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public ClusterTree BuildTree(CancellationToken cancellationToken = default) => solution.ColumnGraph is { } kept
        ? ClusterTree.Build(kept, Clusters, Resources, cancellationToken)
        : ClusterTree.Build(
            Graph.Built.Weights, Graph.DistinctLabels(Labels), [.. Labels], Clusters.Count, Resources,
            cancellationToken);

    /// <summary>
    /// Divides one cluster, as <see cref="Clusterer.Split"/> does, and returns new labels for all items.
    /// </summary>
    /// <param name="cluster">The one to divide.</param>
    /// <param name="parts">Into how many.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">
    /// There is no such cluster, or it is too small or has no edges inside.
    /// </exception>
    public int[] Split(int cluster, int parts = 2, CancellationToken cancellationToken = default)
    {
        int[] labels = Graph.DistinctLabels(Labels);
        Splitting<T>.Run(Graph.Built.Weights, labels, cluster, parts, new() { Solver = Resources }, cancellationToken);
        return Graph.Built.Copies is { } copies ? Array.ConvertAll(copies.DistinctOf, row => labels[row]) : labels;
    }

    /// <summary>
    /// Makes a graph small enough to draw, on a sample of a few thousand items that covers the clusters. In a sparse
    /// graph each also takes the links of the members of its cluster that are nearest to it.
    /// </summary>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>The items, and the symmetric weights between them, in an arbitrary unit.</returns>
    public (int[] Items, CsrMatrix<T> Links) Condense(CancellationToken cancellationToken = default) =>
        Landmarks<T>.Find(Graph, Labels, Resources, cancellationToken);
}
