using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Report;
using SymNmf.Cli.Running;

namespace SymNmf.Cli.Commands;

/// <summary>cluster and factor, which differ only in the matrix they factor and in what <c>-o</c> holds.</summary>
internal static class SolveCommand
{
    public static int Run<T>(Settings settings, Terminal terminal, CancellationToken cancellationToken) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var clock = new StageClock();
        using var outputs = new SolveOutputs(settings, terminal);
        NativeBackend.RequireIfNamed(settings);
        using ProgressBar? bar = ProgressBar.Start(settings, terminal);
        using ReadResult<T> input = Inputs.Read<T>(settings, terminal, cancellationToken);
        GraphBuilder.Check(input, settings);
        KnownLabels? truth = Inputs.ReadTruth(settings, input, cancellationToken);
        (IReadOnlyList<string>? terms, IReadOnlyList<string> termNotes) = Inputs.ReadTerms(settings, input, cancellationToken);
        RowMajorMatrix<T>? start = Inputs.ReadStart<T>(settings, input.Matrix.Rows, cancellationToken);
        double readSeconds = clock.Lap();

        bar?.Show("building the graph");
        SymmetricOperator<T>? given = GraphBuilder.Given(input, settings, cancellationToken);
        double checkSeconds = clock.Lap();

        List<Warning> incidents = [];
        ClusterOptions options = GraphBuilder.Options(settings, bar) with { Solver = Observe<T>(settings, bar, incidents) };
        cancellationToken.ThrowIfCancellationRequested();
        ClusterResult<T> result = GraphBuilder.InTermsOfFile(
            input, settings, () => Cluster(input, given, start, settings, options, cancellationToken));
        double graphSeconds = result.Graph.Elapsed.TotalSeconds, solveSeconds = clock.Lap() - graphSeconds;

        // The result is saved before anything optional can fail, and no longer heeds the token: Ctrl-C keeps it.
        bar?.Stop();
        outputs.Write(result, input.RowName);
        var graph = GraphFacts.Of(result.Graph, input, settings.Graph);
        List<string> notes =
            [.. input.Notes, .. graph.Notes(), .. result.Graph.Notes, .. result.Notes, .. termNotes, .. truth?.Notes ?? []];
        var outcome = new Outcome
        {
            Input = InputFacts.Of(input) with { Notes = notes },
            Graph = graph,
            Rank = result.Factor.Columns,
            IsRankClear = result.IsCountClear,
            Eigenvalues = Eigenvalues(result, settings, cancellationToken),
            StartReason = result.StartReason,
            Summary = result.Summary,
            History = result.History,
            Clusters = Measures.Take(result, input, truth, terms, settings),
            Seconds = new(readSeconds, checkSeconds + graphSeconds, solveSeconds),
            Written = outputs.Written,
            Incidents = incidents,
        };
        outputs.Report?.Write(outputs.Written, stream => ReportPage.Write(
            stream, outcome, settings, ReportData.Gather(input, result.Graph.Matrix, result.Clusters, settings.Solver)));
        return OutcomePrinter.Print(outcome with { Seconds = outcome.Seconds with { Total = clock.Total } }, settings, terminal);
    }

    private static ClusterResult<T> Cluster<T>(
        ReadResult<T> input, SymmetricOperator<T>? given, RowMajorMatrix<T>? start, Settings settings, ClusterOptions options,
        CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int? rank = settings.Rank ?? start?.Columns;
        if (settings.IsAnchored)
        {
            int[] labels = new int[start!.Rows];
            ClusterAssignment.FindColumns(start.AsMatrixSpan(), labels);
            (options, start) = (options with { StartLabels = labels }, null);
        }

        return given is not null ? Clusterer.ClusterGraph(given, rank, options, start, cancellationToken)
            : input.Kind == InputKind.Points ? Clusterer.ClusterPoints(input.Matrix, rank, options, start, cancellationToken)
            : Clusterer.ClusterDocuments(input.Matrix, rank, options, start, cancellationToken);
    }

    /// <summary>The JSON of <c>-k auto</c> lists them even where k was chosen without them, if the limits allow.</summary>
    private static IReadOnlyList<double>? Eigenvalues<T>(ClusterResult<T> result, Settings settings, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const int Listed = 40;
        if (result.Suggestion is not null || result.IsCountClear is null || !settings.PrintsJson || settings.Solver.TimeLimit is not null)
            return result.Suggestion?.Eigenvalues;
        try
        {
            int count = Math.Min(settings.MaxRank ?? Listed, Listed);
            return SymmetricNmf.SuggestRank(result.Graph.Matrix, count, settings.Solver, cancellationToken).Eigenvalues;
        }
        catch (Exception error) when (error is InsufficientMemoryException or OperationCanceledException)
        {
            return null;
        }
    }

    private static SymNmfOptions Observe<T>(Settings settings, ProgressBar? bar, List<Warning> incidents) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Action<SolveProgress>? observers = bar is null ? null : bar.Show;
        if (settings.CheckpointPath is { } path)
            observers += new Checkpoint<T>(path, settings.CheckpointInterval, incidents).Offer;
        return settings.Solver with { Progress = observers };
    }
}
