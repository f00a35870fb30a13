using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Report;

namespace SymNmf.Cli.Running;

/// <summary>cluster and factor in one process. Its outputs are opened first, so that a bad path is found early.</summary>
internal sealed class LocalSite<T>(Settings settings, Terminal terminal, CancellationToken token) : ISolveSite<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int ListedEigenvalues = 40;

    private readonly SolveOutputs outputs = new(settings, terminal);
    private ReadResult<T>? input;
    private ClusterResult<T>? result;
    private KnownLabels? truth;
    private IReadOnlyList<string>? terms;
    private IReadOnlyList<string> termNotes = [];
    private RowMajorMatrix<T>? start;

    private ReadResult<T> Input => input ?? throw new InvalidOperationException("Nothing has been read.");

    private ClusterResult<T> Result => result ?? throw new InvalidOperationException("Nothing has been solved.");

    public void Read()
    {
        input = Inputs.Read<T>(settings, terminal, token);
        GraphBuilder.Check(input, settings);
        truth = Inputs.ReadTruth(settings, input, token);
        (terms, termNotes) = Inputs.ReadTerms(settings, input, token);
        start = Inputs.ReadStart<T>(settings, input.Matrix.Rows, token);
    }

    public Checkpoint<T> CreateCheckpoint(string path, List<Warning> incidents) =>
        new(path, settings.CheckpointInterval, incidents);

    public double Solve(ClusterOptions options)
    {
        var clock = new StageClock();
        SymmetricOperator<T>? given = GraphBuilder.Given(Input, settings, token);
        double checkSeconds = clock.Lap();
        token.ThrowIfCancellationRequested();
        result = GraphBuilder.InTermsOfFile(Input, settings, () => Cluster(given, options));
        return checkSeconds + result.Graph.Elapsed.TotalSeconds;
    }

    public void Save() => outputs.Write(Result, Input.RowName);

    public Outcome Measure()
    {
        var graph = GraphFacts.Of(Result.Graph, Input, settings.Graph);
        List<string> notes = [.. Input.Notes, .. graph.Notes(), .. Result.Graph.Notes, .. Result.Notes, .. termNotes];
        return new()
        {
            Input = InputFacts.Of(Input) with { Notes = [.. notes, .. truth?.Notes ?? []] },
            Graph = graph,
            Rank = Result.Factor.Columns,
            IsRankClear = Result.IsCountClear,
            Eigenvalues = Result.Suggestion?.Eigenvalues ?? ListEigenvalues(),
            StartReason = Result.StartReason,
            Summary = Result.Summary,
            History = Result.History,
            Clusters = Measures.Take(Result, Input, truth, terms, settings),
            Written = outputs.Written,
        };
    }

    public void WriteReport(Outcome outcome) => outputs.Report?.Write(outputs.Written, stream => ReportPage.Write(
        stream, outcome, settings, ReportData.Gather(Input, Result.Graph.Matrix, Result.Clusters, settings.Solver)));

    public int Finish(Func<int> print) => print();

    public void Dispose()
    {
        input?.Dispose();
        outputs.Dispose();
    }

    private ClusterResult<T> Cluster(SymmetricOperator<T>? given, ClusterOptions options)
    {
        int? rank = settings.Rank ?? start?.Columns;
        if (settings.IsAnchored && start is not null)
        {
            int[] labels = new int[start.Rows];
            ClusterAssignment.FindColumns(start.AsMatrixSpan(), labels);
            (options, start) = (options with { StartLabels = labels }, null);
        }

        return given is not null ? Clusterer.ClusterGraph(given, rank, options, start, token)
            : Input.Kind == InputKind.Points ? Clusterer.ClusterPoints(Input.Matrix, rank, options, start, token)
            : Clusterer.ClusterDocuments(Input.Matrix, rank, options, start, token);
    }

    /// <summary>The JSON of <c>-k auto</c> lists them even if k was chosen without them, where the limits allow.</summary>
    private IReadOnlyList<double>? ListEigenvalues()
    {
        if (Result.IsCountClear is null || !settings.PrintsJson || settings.Solver.TimeLimit is not null)
            return null;
        try
        {
            int count = Math.Min(settings.MaxRank ?? ListedEigenvalues, ListedEigenvalues);
            return SymmetricNmf.SuggestRank(Result.Graph.Matrix, count, settings.Solver, token).Eigenvalues;
        }
        catch (Exception error) when (error is InsufficientMemoryException or OperationCanceledException)
        {
            return null;
        }
    }
}
