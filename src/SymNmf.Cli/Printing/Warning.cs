using SymNmf.Cli.Parsing;
using SymNmf.Factorization;

namespace SymNmf.Cli.Printing;

/// <summary>A reason to doubt a result. The code is promised to scripts; the message is not.</summary>
internal sealed record Warning(string Code, string Message)
{
    private const double DominantShare = 0.9;

    // 1, and room for rounding in single precision.
    private const double ZeroFactorResidual = 1.00001;

    public static List<Warning> About(Outcome outcome, Settings settings)
    {
        List<Warning> warnings = outcome.Input.Warnings(kindMatters: outcome.Graph is not null);
        SolveSummary summary = outcome.Summary;
        warnings.AddRange(outcome.Graph?.Warnings() ?? []);
        if (!summary.HasFactor && summary.StopReason is StopReason.TimeLimit or StopReason.Cancelled)
        {
            bool isLate = summary.StopReason == StopReason.TimeLimit;
            warnings.Add(isLate
                ? new("timeLimit", "The time limit was hit. Raise --time-limit.")
                : new("interrupted", "Interrupted."));
            warnings.Add(new("noFactor",
                "The work was stopped before there was a factor. No vertex has a label, and no factor was written."));
            return warnings;
        }

        if (outcome.IsRankClear == false)
        {
            string advice = outcome.Rank == settings.MaxRank || settings.NamesMethod ? ", or raise --max-rank" : "";
            if (outcome.Levels.Count > 1 && settings.Beyond.LevelsPath is null)
                advice += ", or compare the levels with --levels FILE.csv";
            warnings.Add(new("noClearGap",
                $"No number of clusters stands out, so -k {outcome.Rank} is only a guess. Give -k yourself{advice}."));
        }

        if (summary.StopReason == StopReason.IterationLimit)
        {
            string limit = Words.Count(settings.Solver.MaxIterations, "iteration");
            warnings.Add(new("iterationLimit", settings.Solver.Tolerance == 0
                ? $"The solve ran to the limit of {limit}, as --tol 0 asks, so it may not have converged."
                : $"The limit of {limit} was hit before the solve converged. Raise --max-iter to let it finish."));
        }

        if (summary.StopReason == StopReason.TimeLimit)
            warnings.Add(new("timeLimit", "The time limit was hit before the solve converged. Raise --time-limit to let it finish."));
        if (summary.StopReason == StopReason.Cancelled)
            warnings.Add(new("interrupted", "Interrupted. This is the result so far."));
        if (summary.Residual > ZeroFactorResidual)
            warnings.Add(new("worseThanZero", $"The residual is {Words.Number(summary.Residual, "G6")}, and a factor of zeros would give 1, so do not use this result. {WorseThanZeroAdvice(outcome, settings)}"));
        if (summary.IsResidualEstimated)
            warnings.Add(new("estimatedResidual", "The residual is an estimate, because the exact norm of this matrix would cost too much. The clusters do not depend on it."));
        if (summary.MissingNativeOperations != NativeOperations.None)
            warnings.Add(new("managedFallback", $"The native library lacks {string.Join(", ", Words.Of(summary.MissingNativeOperations))}, so managed code served those. See symnmf doctor."));
        if (outcome.Clusters is { } clusters)
            AddClusterWarnings(warnings, outcome, clusters);
        warnings.AddRange(outcome.Incidents);
        return warnings;
    }

    private static string WorseThanZeroAdvice(Outcome outcome, Settings settings)
    {
        SolveSummary summary = outcome.Summary;
        if (summary.Iterations == 0)
            return "It is only the start, since no iteration ran.";
        if (!settings.Solver.Refine && summary.Sketch == SketchMethod.Lvs)
            return "It fits only the last sample. Leave out --no-refine, so that exact iterations follow, or raise --samples.";
        if (outcome.Graph is not null && !RuleTraits.Of(summary.Update).HasOneFactor)
            return "The two alternating factors stayed apart, as they can on a bipartite graph. Raise --alpha, which pulls them together, or leave --update and --sketch on auto.";
        return settings.Solver.Refine ? "Let the solve run longer, or try another --update." : "Leave out --no-refine, so that exact iterations follow the sketch.";
    }

    private static void AddClusterWarnings(List<Warning> warnings, Outcome outcome, ClusterFacts clusters)
    {
        // Advice on the solve would hide the likelier cause.
        if (warnings.Exists(static warning => warning.Code == "possibleDistances"))
            return;
        int vertices = outcome.Input.Rows, largest = 0;
        foreach (int size in clusters.Sizes)
            largest = Math.Max(largest, size);
        if (clusters.Sizes.Count(static size => size > 0) is int used && used < outcome.Rank)
        {
            string count = $"Fewer than k clusters were used: {used} of {outcome.Rank}.";
            warnings.Add(new("fewerClusters", $"{count} The data may hold no more; try a lower -k, or --restarts."));
        }

        if (clusters.Uncovered > 0)
            warnings.Add(new("uncovered", $"No cluster covers {Words.Count(clusters.Uncovered, "vertex", "vertices")}, labelled -1. A vertex is left out if it has no edges, or if no cluster reaches its part of the graph, which a higher -k may do."));
        // Whoever asks for one cluster has no division to doubt.
        if (clusters.Stability is { IsLow: true } stability && outcome is not { Rank: 1, IsRankClear: null })
        {
            warnings.Add(new("lowStability", $"The stability is only {Words.Number(stability.Overall, "0.00")}: other "
                + "searches find other clusters. The data may have no clear groups, or another number of them."));
        }

        if (outcome.Rank == 1 || largest <= DominantShare * vertices)
            return;
        string advice = outcome.Graph switch
        {
            { IsNormalized: true, Regularization: 0 } => "try --regularize 1",
            { IsNormalized: true } => "try a higher --regularize",
            _ => "try cluster with --normalize ncut --regularize 1",
        };
        string cause = clusters.Sizes.Count > 1 ? $"Small dangling groups may have taken the others; {advice}." : "No other cluster was found; try --restarts, or another --init.";
        warnings.Add(new("dominantCluster", $"One cluster holds {Words.Number(100.0 * largest / vertices, "0.#")}% of the vertices. {cause}"));
    }
}
