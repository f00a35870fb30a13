using SymNmf.Graphs;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>A choice of k.</summary>
/// <param name="Count">k, which is at least 1.</param>
/// <param name="IsClear">Whether the graph leaves little doubt about it.</param>
/// <param name="Note">How it was made, for the user.</param>
/// <param name="Others">The other natural levels.</param>
internal sealed record CountChoice(int Count, bool IsClear, string Note, IReadOnlyList<ClusterLevel> Others)
{
    /// <summary>The level's own label for each vertex, if it is beyond doubt.</summary>
    public int[]? Certain { get; init; }
}

/// <summary>What a <see cref="Ladder"/> tells of a built graph: k, the levels, and the stability.</summary>
internal static class LadderStage<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // The stability from which k counts as clear. It leaves room for vertices that lie between groups.
    private const double ClearCount = 0.85;

    public static Goal GoalOf(ClusterPlan plan, BuiltGraph<T> built, int clusters) => new(clusters, plan.Tuning)
    {
        Pieces = built.Pieces,
        IsMended = built.Recipe is not null,
        Geometry = built.Geometry,
    };

    /// <summary>The same for every use of one graph, so that it may be kept or made again.</summary>
    public static Ladder Build(Job<T> job, ClusterPlan plan, BuiltGraph<T> built, in LinkGraph links) =>
        new(job.Executor, links, GoalOf(plan, built, 0), job.Key(RandomPurpose.Communities).Derive(-1));

    /// <summary>Null if interrupted.</summary>
    public static CountChoice? Choose(
        Job<T> job, ClusterPlan plan, BuiltGraph<T> built, in LinkGraph links, in Ladder ladder)
    {
        if (job.Executor.IsInterrupted)
            return null;
        var levels = new Levels(job.Executor, ladder, GoalOf(plan, built, 0));
        int natural = Math.Max(levels.Chosen.Count, built.Recipe is null ? 0 : built.Pieces);
        int count = Math.Min(natural, plan.MostClusters);
        RandomKey key = job.Key(RandomPurpose.Communities);
        List<ClusterLevel> others = [];

        // Groups about the size of a list of neighbours are stable in any cloud.
        double most = built.Recipe is null ? links.Count : Math.Max(links.Count / (2 * links.LinksPerNode), count);
        foreach (Levels.Level level in levels.Others(Math.Min(most, plan.MostClusters)))
        {
            if (job.Executor.IsInterrupted)
                return null;
            using Arena.Scope scope = job.Arena.Open();
            Partition found = levels.Label(level, links, key, job.Arena.Take<int>(links.Count));
            job.Arena.Hold(4.0 * (built.Copies?.DistinctOf.Length ?? links.Count), "The labels of another level");
            others.Add(new(found.Count, built.Copies is { } copies
                ? Array.ConvertAll(copies.DistinctOf, row => found[row])
                : found.Labels.Span.ToArray()));
        }

        string note = $"The most natural level has {Job<T>.Count(natural, "group")}, "
            + (count < natural ? "which is over the limit on k." : "so that is k.");
        bool isClear = count == levels.Chosen.Count && levels.Chosen.Stability >= ClearCount;
        int[]? certain = null;
        if (isClear && levels.IsClear(levels.Chosen) && !job.Executor.IsInterrupted)
        {
            using Arena.Scope scope = job.Arena.Open();
            job.Arena.Hold(4.0 * links.Count, "The labels of the chosen level");
            certain = levels.Label(levels.Chosen, links, key, job.Arena.Take<int>(links.Count)).Labels.Span.ToArray();
        }

        return job.Executor.IsInterrupted ? null : new(count, isClear, note, others) { Certain = certain };
    }

    /// <summary>The same for a graph that serves nothing else. The job's token ends it with an exception.</summary>
    public static CountChoice Choose(Job<T> job, ClusterPlan plan, BuiltGraph<T> built) =>
        Use(job, plan, built, (links, ladder) => Choose(job, plan, built, links, ladder));

    /// <summary>The stability of each cluster, given the label of each vertex.</summary>
    public static unsafe double[] Measure(Job<T> job, ClusterPlan plan, BuiltGraph<T> built, int[] labels, int count) =>
        Use(job, plan, built, (links, ladder) =>
        {
            fixed (int* first = labels)
                return Stability.Of(job.Executor, ladder, links, new(new(first, labels.Length), count));
        });

    private static TResult Use<TResult>(
        Job<T> job, ClusterPlan plan, BuiltGraph<T> built, Func<LinkGraph, Ladder, TResult?> work)
        where TResult : class
    {
        Computation computation = job.Compute();
        SparseOperator<T> graph = built.Weights as SparseOperator<T>
            ?? ((DenseOperator<T>)built.Weights).Compress(computation);
        TResult? result = null;
        PinnedGraph<T>.Use(job.Executor, graph, (_, given) =>
        {
            LinkGraph links = Leveling.Apply(job.Executor, given, plan.Tuning);
            Ladder ladder = Build(job, plan, built, links);
            result = job.Executor.IsInterrupted ? null : work(links, ladder);
        });
        computation.ThrowIfCancelled();
        return result!;
    }
}
