using System.Text.Json;
using SymNmf.Cli.Parsing;

namespace SymNmf.Cli.Printing;

/// <summary>The end of every solve: the summary, the warnings, the JSON and the exit code.</summary>
internal static class OutcomePrinter
{
    public static int Print(Outcome outcome, Settings settings, Terminal terminal)
    {
        List<Warning> warnings = Warning.About(outcome, settings);
        Summary.Of(outcome, settings).Print(settings, terminal, outcome.Written, warnings);
        if (settings.PrintsJson)
            PrintJson(outcome, settings, terminal, warnings);
        return outcome.Summary.StopReason == StopReason.Cancelled ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static void PrintJson(Outcome outcome, Settings settings, Terminal terminal, List<Warning> warnings) => Json.Print(terminal, json =>
    {
        json.WriteInput(outcome.Input);
        if (outcome.Graph is { } graph)
            json.WriteGraph(graph, outcome.Input.Rows);
        json.WriteNumber("rank", outcome.Rank);
        if (outcome.IsRankClear is { } isClear)
        {
            json.WriteBoolean("clearGap", isClear);
            json.WriteArray("eigenvalues", outcome.Eigenvalues ?? [], Json.WriteRealValue);
        }

        if (outcome.Levels.Count > 0)
            json.WriteArray("levels", outcome.Levels, static (writer, count) => writer.WriteNumberValue(count));
        WriteSolve(json, outcome.Summary, settings);
        if (outcome.StartReason is { } reason)
            json.WriteString("initReason", reason);
        if (outcome.MpiRanks is { } ranks)
            json.WriteNumber("mpiRanks", ranks);
        if (outcome.Clusters is { } clusters)
            WriteClusters(json, clusters);
        json.WriteSeconds(outcome.Seconds);
        json.WriteStrings("written", outcome.Written);
        json.WriteRemarks(outcome.Input, warnings);
        if (settings.PrintsHistory)
            json.WriteObjects("history", outcome.History, record => WriteRecord(json, record, outcome.Summary.Sketch));
    });

    private static void WriteSolve(Utf8JsonWriter json, SolveSummary summary, Settings settings)
    {
        json.WriteString("update", Words.Of(summary.Update));
        json.WriteBoolean("accelerated", summary.IsAccelerated);
        json.WriteString("sketch", Words.Of(summary.Sketch));
        json.WriteString("init", Words.Of(summary.Start));
        json.WriteReal("alpha", summary.Alpha);
        json.WriteNumber("seed", settings.Solver.Seed);
        json.WriteString("precision", settings.IsSinglePrecision ? "single" : "double");
        json.WriteNumber("threads", settings.Solver.Threads ?? Environment.ProcessorCount);
        json.WriteString("backend", Words.Of(summary.Backend));
        json.WriteString("nativeLibrary", summary.NativeLibrary);
        json.WriteStrings("nativeOperations", Words.Of(summary.NativeOperations));
        json.WriteStrings("missingNativeOperations", Words.Of(summary.MissingNativeOperations));
        json.WriteNumber("bestRun", summary.BestRun);
        json.WriteNumber("iterations", summary.Iterations);
        json.WriteString("stopReason", Words.Of(summary.StopReason));
        json.WriteBoolean("hasFactor", summary.HasFactor);
        json.WriteReal("residual", summary.Residual);
        json.WriteBoolean("residualEstimated", summary.IsResidualEstimated);
    }

    private static void WriteClusters(Utf8JsonWriter json, ClusterFacts clusters)
    {
        json.WriteArray("clusterSizes", clusters.Sizes, static (writer, size) => writer.WriteNumberValue(size));
        json.WriteArray("clusterColumns", clusters.Columns, static (writer, column) => writer.WriteNumberValue(column));
        json.WriteNumber("uncovered", clusters.Uncovered);
        json.WriteReal("ari", clusters.Ari);
        json.WriteReal("nmi", clusters.Nmi);
        json.WriteReal("bestMatchF1", clusters.BestMatchF1);
        json.WriteReal("overlapping", clusters.Overlapping);
        json.WriteReal("featureWeight", clusters.FeatureWeight);
        json.WriteReal("modularity", clusters.Modularity);
        json.WriteReal("normalizedCut", clusters.NormalizedCut);
        json.WriteReal("silhouette", clusters.Silhouette);
        if (clusters.Silhouettes is { } silhouettes)
            json.WriteArray("clusterSilhouettes", silhouettes, Json.WriteRealValue);
        json.WriteReal("stability", clusters.Stability?.Overall);
        if (clusters.Stability is { } stability)
            json.WriteArray("clusterStabilities", stability.Clusters, Json.WriteRealValue);
        if (clusters.TopTerms is { } terms)
            json.WriteArray("topTerms", terms, static (writer, words) => writer.WriteStrings(null, words));
    }

    private static void WriteRecord(Utf8JsonWriter json, IterationRecord record, SketchMethod sketch)
    {
        json.WriteNumber("run", record.Run);
        json.WriteNumber("iteration", record.Iteration);
        json.WriteBoolean("sketched", record.IsSketched);
        json.WriteReal("residual", record.Residual);
        json.WriteReal("elapsedSeconds", record.Elapsed.TotalSeconds);
        json.WriteReal("productSeconds", record.ProductTime.TotalSeconds);
        json.WriteReal("updateSeconds", record.UpdateTime.TotalSeconds);
        json.WriteReal("samplingSeconds", record.SamplingTime.TotalSeconds);
        if (sketch != SketchMethod.Lvs || !record.IsSketched)
            return;
        json.WriteReal("deterministicSampleShare", record.DeterministicSampleShare);
        json.WriteReal("deterministicMassShare", record.DeterministicMassShare);
    }
}
