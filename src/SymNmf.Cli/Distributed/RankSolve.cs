using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;
using SymNmf.Mpi;

namespace SymNmf.Cli.Distributed;

/// <summary>cluster and factor across ranks. All ranks take every step, and rank 0 writes and prints.</summary>
internal static class RankSolve
{
    public static int Run<T>(MpiJob job, Settings settings, Terminal terminal, CancellationToken cancellationToken) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var clock = new StageClock();
        using var outputs = new RankOutputs(job, settings, terminal);
        NativeBackend.RequireIfNamed(settings);
        var inputs = new RankInputs<T>(job, settings, cancellationToken);
        double readSeconds = clock.Lap();

        (DistributedMatrix<T> x, GraphFacts graph) = inputs.BuildGraph();
        double graphSeconds = clock.Lap();

        List<Warning> incidents = [];
        RankSuggestion? suggestion = settings.Rank is null && inputs.Start is null ? x.SuggestRank(settings.MaxRank ?? 40, settings.Solver, cancellationToken) : null;
        Checkpoint<T>? checkpoint = settings.CheckpointPath is not { } path
            ? null
            : new(path, settings.CheckpointInterval, incidents) { Write = x.WriteFactor, Agree = job.FromRoot };
        SymNmfOptions options = settings.Solver with { Progress = checkpoint is null ? null : checkpoint.Offer };
        DistributedResult<T> result = inputs.Start is { } start ? x.FactorizeWarm(start, options, cancellationToken) : x.Factorize(settings.Rank ?? suggestion!.Rank, options, cancellationToken);
        double solveSeconds = clock.Lap();

        outputs.Write(x, result);
        int[] labels = settings.TruthPath is null ? [] : RootCopies.Labels(x, result);
        var clusters = new ClusterFacts(result.ClusterSizes, result.Clusters.Columns, result.Uncovered);
        if (settings.Verb == Verb.Cluster)
        {
            ClusterQuality quality = x.Evaluate(result, settings.Solver), unscaled = graph.IsNormalized ? inputs.X.Evaluate(result, settings.Solver) : quality;
            clusters = clusters with { Silhouette = quality.MeanSilhouette, Silhouettes = quality.ClusterSilhouettes, NormalizedCut = unscaled.NormalizedCut };
            clusters = clusters with { Modularity = unscaled.Modularity };
        }

        int exitCode = ExitCode.Done;
        job.OnRoot(() => exitCode = OutcomePrinter.Print(
            new Outcome
            {
                Input = inputs.Facts,
                Graph = graph,
                Rank = result.Factor.Columns,
                IsRankClear = suggestion?.HasClearGap,
                Eigenvalues = suggestion?.Eigenvalues,
                StartReason = settings.NamesMethod ? "as the options ask" : "the multilevel start needs one process",
                Summary = result.Summary,
                History = result.History,
                Clusters = inputs.Truth is { } truth ? Measures.Score(clusters, labels, truth.Classes.Span) : clusters,
                MpiRanks = job.Size,
                Seconds = new(readSeconds, graphSeconds, solveSeconds, clock.Total),
                Written = outputs.Written,
                Incidents = incidents,
            },
            settings,
            terminal));
        return job.FromRoot(exitCode);
    }
}
