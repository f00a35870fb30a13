using SymNmf.Factorization;
using SymNmf.Graphs;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>The default: the choice of k, a partition, and anchored iterations that grade its memberships.</summary>
internal sealed class PartitionStage<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Job<T> job;
    private readonly ClusterPlan plan;
    private readonly BuiltGraph<T> built;
    private readonly Supervisor supervisor;
    private int rank;
    private CountChoice? choice;
    private Ladder? ladder;

    // Those of the best run so far, over the distinct items.
    private CsrMatrix<T>? factor;
    private double modularity;
    private KeptGraph? columnGraph;
    private double[]? stabilities;
    private IEnumerable<string> unlabelled = [];

    private PartitionStage(Job<T> job, ClusterPlan plan, BuiltGraph<T> built)
    {
        (this.job, this.plan, this.built, rank, choice) = (job, plan, built, plan.Clusters ?? 1, plan.Choice);
        supervisor = new(job.Executor, new(job.Solver, rank, grows: true));
    }

    private Executor Executor => job.Executor;

    public static Solution<T> Solve(Job<T> job, ClusterPlan plan, ClusterGraph<T> graph)
    {
        SparseOperator<T> x = graph.DistinctMatrix as SparseOperator<T>
            ?? ((DenseOperator<T>)graph.DistinctMatrix).Compress(job.Compute());
        return new PartitionStage<T>(job, plan, graph.Built).Solve(graph, x);
    }

    private Solution<T> Solve(ClusterGraph<T> graph, SparseOperator<T> x)
    {
        using Supervisor.Scope solve = supervisor.Begin(plan.Runs, job.TimeLeft, job.CallerToken);
        job.Arena.Hold((double)x.Size * Unsafe.SizeOf<T>(), "The degrees");
        MatrixSummary entries = x.Prepare(job.Backend);
        if (!Executor.IsInterrupted)
        {
            OptionChecks.RequireUsable<T>(entries);
            PinnedGraph<T>.Use(Executor, x, (view, links) => RunAll(new(Executor, view, entries.SquaredNorm, links)));
        }

        factor ??= new(x.Size, rank, new int[x.Size + 1], default);
        CsrMatrix<T> whole = built.Copies?.ExpandFactor(job.Arena, factor) ?? factor;
        SolveSummary summary = supervisor.Conclude(new() { Residual = 1 }, whole.Rows, rank) with
        {
            Update = UpdateRule.Hals,
            Sketch = SketchMethod.None,
            Start = plan.Labels is null ? StartMethod.Multilevel : StartMethod.Given,
        };
        StoredMatrix<T> result = plan.HasDenseFactor ? TableRows<T>.WriteOut(job.Arena, whole) : whole;
        return new(graph, result, summary, supervisor.Log.Records.ToArray())
        {
            Modularity = modularity,
            ColumnGraph = columnGraph,
            IsCountClear = choice?.IsClear,
            OtherLevels = choice?.Others,
            ColumnStabilities = stabilities,
            StartReason = summary.HasFactor ? plan.Reason : Solution<T>.NoStart,
            Notes = choice is null ? [.. unlabelled] : [choice.Note, .. unlabelled],
        };
    }

    private void RunAll(in NormalizedGraph<T> x)
    {
        RandomKey key = job.Key(RandomPurpose.Communities);
        LinkGraph links = Leveling.Apply(Executor, x.Links, plan.Tuning);
        if (plan.Clusters is null)
        {
            ladder = LadderStage<T>.Build(job, plan, built, links);
            choice = LadderStage<T>.Choose(job, plan, built, links, ladder.Value);
            rank = choice?.Count ?? 1;
        }

        var partitioner = new Partitioner(Executor, LadderStage<T>.GoalOf(plan, built, rank));
        var partition = new Partition(job.Arena.Take<int>(x.Links.Count), rank);
        while (supervisor.TryStartRun(out int run) && !Executor.ShouldStop())
        {
            using Arena.Scope scope = job.Arena.Open();
            if (plan.Labels is { } given)
            {
                Adopt(given, links, partition);
                partitioner.Improve(links, key, partition);
            }
            else if (choice?.Certain is { } certain)
            {
                certain.CopyTo(partition.Labels.Span);
            }
            else if (!partitioner.TryFind(links, key.Derive(run), partition))
            {
                return;
            }

            Iterate(x, links, partition, run);
        }
    }

    /// <summary>Copies take the first label among them, and an item with none that of the fewest hops away.</summary>
    private void Adopt(IReadOnlyList<int> given, in LinkGraph links, Partition partition)
    {
        partition.Labels.Span.Fill(-1);
        for (int item = given.Count - 1; item >= 0; item--)
        {
            if (given[item] >= 0)
                partition[built.Copies?.DistinctOf[item] ?? item] = given[item];
        }

        Components.Spread(job.Arena, links, partition);
    }

    private void Iterate(in NormalizedGraph<T> x, in LinkGraph links, Partition partition, int run)
    {
        AnchoredIterations<T> iterations;
        LinkGraph clusters;
        IEnumerable<string> left = Unlabelled(x.Links, partition);
        using (Executor.Interruption.Suspend())
        {
            // Vertices with no label count as one more cluster, as they do in every measure.
            partition.Labels.Span.Replace(-1, rank);
            clusters = (partition with { Count = rank + 1 }).Coarsen(Executor, x.Links);
            partition.Labels.Span.Replace(rank, -1);
            iterations = new(x, partition, new(job.Arena, x.Links, partition, clusters), job.Solver);
        }

        StopReason? reason = iterations.Run(supervisor.Log, () => Report(iterations, run));
        if (iterations.Residual >= supervisor.Best?.Residual)
            return;
        supervisor.Keep(new()
        {
            Residual = iterations.Residual,
            StopReason = reason ?? StopReason.Cancelled,
            Iterations = iterations.Iterations,
            Alpha = iterations.Alpha,
        });
        (factor, unlabelled) = (iterations.H.ToMatrix(Executor), left);
        (modularity, columnGraph) = (PartitionFit.Of(clusters).Modularity, new(job.Arena, clusters));

        // While the ladder is at hand, this costs little.
        stabilities = ladder is { } rungs ? Stability.Of(Executor, rungs, links, partition) : null;
        stabilities = Executor.IsInterrupted ? null : stabilities;
    }

    private List<string> Unlabelled(in LinkGraph links, Partition partition)
    {
        long isolated = 0, aside = 0;
        for (int vertex = 0, skipped; (skipped = partition.Labels.Span[vertex..].IndexOf(-1)) >= 0; vertex++)
        {
            vertex += skipped;
            (links.Volumes[vertex] == 0 ? ref isolated : ref aside) += built.Copies?.Counts[vertex] ?? 1;
        }

        string why = plan.Labels is null ? "too small to be worth a cluster" : "that no start label reaches";
        List<string> reasons = [];
        if (isolated > 0)
            reasons.Add($"No label for {Job<T>.Count(isolated, "vertex", "vertices")} without edges.");
        if (aside > 0)
            reasons.Add($"No label for {Job<T>.Count(aside, "vertex", "vertices")} in components {why}.");
        return reasons;
    }

    private void Report(AnchoredIterations<T> iterations, int run)
    {
        IterationRecord record = supervisor.Log.Add(run, iterations.Iterations, isSketched: false, iterations.Residual);
        if (job.Solver.Progress is not { } progress)
            return;

        // What an observer copies is its own memory, and no part of our account.
        long held = job.Arena.HeldBytes;
        CsrMatrix<T>? earlier = iterations.Residual >= supervisor.Best?.Residual ? factor : null;
        FactorFit fit = earlier is not null ? new(supervisor.Best!.Value.Residual, isEstimated: false)
            : iterations.Iterations > 0 ? new(record.Residual, isEstimated: false)
            : default;
        progress(new(record, fit, new SparseProgress<T>(Executor, iterations.H, earlier, built.Copies), typeof(T)));
        job.Arena.HeldBytes = held;
        supervisor.Log.Skip();
    }
}
