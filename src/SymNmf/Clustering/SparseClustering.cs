using SymNmf.Factorization;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>The default on a sparse graph: the choice of k, the multilevel start, and anchored iterations.</summary>
internal sealed unsafe class SparseClustering<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Job<T> job;
    private readonly ClusterGraph<T> graph;
    private readonly SymNmfOptions options;
    private readonly SolveLog log;
    private readonly List<string> notes = [];
    private int rank;
    private bool? isCountClear;
    private string startReason = "none, since the work was stopped first";

    // The best run so far, over the distinct items.
    private CsrMatrix<T>? factor;
    private SolveSummary summary = new() { Residual = 1 };
    private double modularity;
    private KeptGraph? columnGraph;

    private SparseClustering(Job<T> job, ClusterGraph<T> graph)
    {
        (this.job, this.graph, options, rank) = (job, graph, job.Options.Solver, job.Clusters ?? 1);
        log = new(options, rank, grows: true);
    }

    private Executor Executor => job.Executor;

    public static Solution<T> Solve(Job<T> job, ClusterGraph<T> graph)
    {
        SolveTelemetry.Scope telemetry = SolveTelemetry.Begin();
        try
        {
            Solution<T> solution = new SparseClustering<T>(job, graph).Solve();
            telemetry.Complete(solution.Summary, solution.Factor.Rows, solution.Factor.Columns);
            return solution;
        }
        finally
        {
            telemetry.End();
        }
    }

    private Solution<T> Solve()
    {
        var x = (SparseOperator<T>)graph.DistinctMatrix;
        log.Begin();
        job.Arena.Hold((double)x.Size * sizeof(T), "The degrees");
        Executor.Interruption.Arm(options.TimeLimit, job.Token);
        MatrixSummary entries = x.Prepare(job.Backend);
        if (!Executor.IsInterrupted)
        {
            OptionChecks.RequireUsable<T>(entries);
            PinnedGraph<T>.Use(Executor, x, (view, links) => RunAll(new(Executor, view, entries.SquaredNorm, links)));
        }

        if (Executor.IsInterrupted && Executor.Interruption.WasCancelled)
            summary = summary with { StopReason = StopReason.Cancelled };
        else if (Executor.IsInterrupted || Executor.Interruption.WasHurried)
            summary = summary with { StopReason = StopReason.TimeLimit };
        summary = summary with
        {
            Update = UpdateRule.Hals,
            Sketch = SketchMethod.None,
            Start = job.Options.StartLabels is null ? StartMethod.Multilevel : StartMethod.Given,
            Elapsed = log.Elapsed,
        };
        if (options.Backend == BackendKind.Mkl)
            notes.Add("The multilevel start and its iterations have no native form. Name a method to run on MKL.");
        factor ??= new(x.Size, rank, new int[x.Size + 1], default);
        CsrMatrix<T> whole = graph.Built.Copies?.ExpandFactor(job.Arena, factor) ?? factor;
        return new(graph, whole, summary, log.Records.ToArray())
        {
            Modularity = new(modularity),
            ColumnGraph = columnGraph,
            IsCountClear = isCountClear,
            StartReason = startReason,
            Notes = notes,
        };
    }

    private void RunAll(in NormalizedGraph<T> x)
    {
        RandomKey key = RandomKey.For(options.Seed, RandomPurpose.Communities);
        if (job.Clusters is null)
            ChooseRank(x.Links, key.Derive(-1));
        int* labels = job.Arena.Allocate<int>(x.Links.Count);
        for (int run = 0; run < options.Restarts && !Executor.ShouldStop(); run++)
        {
            using Arena.Scope scope = job.Arena.Open();
            if (TryStart(x.Links, key.Derive(run), isFirst: run == 0, labels))
                Iterate(x, labels, run);
        }
    }

    private void ChooseRank(in LinkGraph links, RandomKey key)
    {
        int parts = graph.Built.IsOfPoints ? SeparateParts.Count(Executor, links, key) : 0;
        ClusterCount count = parts > 1 ? new(parts, IsClear: true) : ClusterCount.ByModularity(Executor, links, key);
        if (Executor.IsInterrupted)
            return;
        rank = Math.Min(count.Value, job.Options.MaxClusters ?? int.MaxValue);
        isCountClear = count.IsClear && rank == count.Value;
        string found = parts > 1
            ? $"The points fall into {Job<T>.Count(parts, "well-separated group")}"
            : $"Modularity finds {Job<T>.Count(count.Value, "community", "communities")} of a useful size";
        notes.Add($"{found}, {(rank < count.Value ? "which is over the limit on k" : "so that is k")}.");
    }

    private bool TryStart(in LinkGraph links, RandomKey key, bool isFirst, int* labels)
    {
        if (isFirst && job.Options.StartLabels is { } given)
        {
            new Span<int>(labels, links.Count).Fill(-1);
            for (int item = 0; item < given.Count; item++)
            {
                if (given[item] >= 0)
                    labels[graph.Built.Copies?.DistinctOf[item] ?? item] = given[item];
            }

            Components.Spread(job.Arena, links, labels);
            startReason = "the labels that were given";
            return true;
        }

        if (!Partitioning.TryFind(Executor, links, rank, graph.Built.ThinCutPreference, key, labels))
            return false;
        int votes = Partitioning.Runs(links.Count, links.Links);
        string vote = votes > 1 ? $", by a vote of {votes} runs" : "";
        if (isFirst)
            startReason = $"communities merged to k{vote}, which suits a sparse graph";
        return true;
    }

    private void Iterate(in NormalizedGraph<T> x, int* labels, int run)
    {
        AnchoredIterations<T> iterations;
        using (Executor.Interruption.Suspend())
        {
            LinkGraph clusters = Coarsening.Run(Executor, x.Links, labels, rank);
            if (job.Options.StartLabels is null && IdleSplits.TryUndo(job.Arena, clusters, labels, x.Links.Count))
                clusters = Coarsening.Run(Executor, x.Links, labels, rank);
            iterations = new(x, labels, new(job.Arena, x.Links, labels, clusters), rank, options);
        }

        StopReason? reason = iterations.Run(log, () => Report(iterations, run));
        if (factor is not null && iterations.Residual >= summary.Residual)
            return;
        summary = new()
        {
            HasFactor = true,
            Residual = iterations.Residual,
            StopReason = reason ?? StopReason.Cancelled,
            Iterations = iterations.Iterations,
            Alpha = iterations.Alpha,
            BestRun = run,
        };
        using Interruption.Suspension whole = Executor.Interruption.Suspend();
        factor = iterations.H.ToMatrix(Executor);
        MeasureLabels(x.Links, iterations.H, labels, explains: run == 0);
    }

    /// <summary>Vertices with no label count as one more cluster, as they do in every measure.</summary>
    [MethodImpl(Jit.Hot), Precompiled]
    private void MeasureLabels(in LinkGraph links, in SparseFactor<T> h, int* labels, bool explains)
    {
        long isolated = 0, aside = 0;
        for (int vertex = 0; vertex < links.Count; vertex++)
        {
            if ((labels[vertex] = h.Label(vertex)) >= 0)
                continue;
            labels[vertex] = rank;
            (links.Volumes[vertex] == 0 ? ref isolated : ref aside) += graph.Built.Copies?.Counts[vertex] ?? 1;
        }

        LinkGraph clusters = Coarsening.Run(Executor, links, labels, rank + 1);
        (modularity, columnGraph) = (PartitionFit.Of(clusters).Modularity, new(job.Arena, clusters));
        string why = job.Options.StartLabels is null
            ? "too small to be worth a cluster"
            : "that no start label reaches";
        if (explains && isolated > 0)
            notes.Add($"No label for {Job<T>.Count(isolated, "vertex", "vertices")} without edges.");
        if (explains && aside > 0)
            notes.Add($"No label for {Job<T>.Count(aside, "vertex", "vertices")} in components {why}.");
    }

    private void Report(AnchoredIterations<T> iterations, int run)
    {
        IterationRecord record = log.Add(run, iterations.Iterations, isSketched: false, iterations.Residual);
        if (options.Progress is not { } progress)
            return;

        // What an observer copies is its own memory, and no part of our account.
        long held = job.Arena.HeldBytes;
        CsrMatrix<T>? earlier = iterations.Residual < summary.Residual ? null : factor;
        FactorFit fit = earlier is not null ? new(summary.Residual, isEstimated: false)
            : iterations.Iterations > 0 ? new(record.Residual, isEstimated: false)
            : default;
        var factors = new SparseProgress<T>(Executor, iterations.H, earlier, graph.Built.Copies);
        progress(new(record, fit, factors, typeof(T)));
        job.Arena.HeldBytes = held;
        log.Skip();
    }
}
