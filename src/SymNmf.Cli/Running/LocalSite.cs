using SymNmf.Cli.Models;
using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Report;

namespace SymNmf.Cli.Running;

/// <summary>cluster and factor in one process. Its outputs are opened first, to find a bad path early.</summary>
internal sealed class LocalSite<T>(Settings settings, Terminal terminal, CancellationToken token) : ISolveSite<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int ListedEigenvalues = 40;

    private readonly SolveOutputs outputs = new(settings, terminal);
    private readonly BeyondLabels<T> beyond = new(settings, terminal);
    private readonly ModelOutput model = new(settings, terminal);
    private ReadResult<T>? input;
    private ReadResult<T>? features;
    private ClusterResult<T>? result;
    private KnownLabels? truth;
    private IReadOnlyList<string>? terms;
    private IReadOnlyList<string> termNotes = [];
    private RowMajorMatrix<T>? start;
    private Checkpoint<T>? checkpoint;

    private ReadResult<T> Input => input ?? throw new InvalidOperationException("Nothing has been read.");

    private ClusterResult<T> Result => result ?? throw new InvalidOperationException("Nothing has been solved.");

    private Afterwork Afterwork => new(settings, outputs.Written);

    /// <summary>A Ctrl-C that ended the solve asked for the result so far, so it does not end what follows.</summary>
    private CancellationToken LaterToken => Result.Summary.StopReason == StopReason.Cancelled ? default : token;

    public void Read()
    {
        input = Inputs.Read<T>(settings, terminal, token);
        GraphBuilder.Check(input, settings);
        if (settings.Beyond.FeaturesPath is { } path)
            features = FeatureInput<T>.Read(path, settings, ref input, token);
        truth = Inputs.ReadTruth(settings, input, token);
        (terms, termNotes) = Inputs.ReadTerms(settings, features ?? input, token);
        start = Inputs.ReadStart<T>(settings, input.Matrix.Rows, token);
    }

    public Checkpoint<T> CreateCheckpoint(string path, List<Warning> incidents) =>
        checkpoint = new(path, settings.CheckpointInterval, incidents);

    public double Solve(ClusterOptions options)
    {
        var clock = new StageClock();
        SymmetricOperator<T>? given = GraphBuilder.Given(Input, settings, token);
        double checkSeconds = clock.Lap();
        token.ThrowIfCancellationRequested();
        result = GraphBuilder.InTermsOfFile(Input, settings, () => Cluster(given, options));
        return checkSeconds + result.Graph.Elapsed.TotalSeconds;
    }

    public void Save()
    {
        Afterwork.Run("writing the result", () => outputs.Write(Result, Input.RowName, checkpoint?.Saved ?? default));
        Afterwork.Run("writing the levels", () => beyond.WriteLevels(Result, Input.RowName, outputs.Written));
        Afterwork.Announce(Result.Summary.StopReason, terminal.Error);
        Afterwork.Run(
            "finding the memberships or the tree",
            () => beyond.Write(Result, Input.RowName, outputs.Written, LaterToken));
        Afterwork.Run("making the model", () => model.Write(Result, Input, terms, outputs.Written, token));
    }

    public Outcome Measure()
    {
        ClusterFacts? clusters = null;
        Afterwork.Run("measuring the clusters", () => clusters = beyond.Describe(
            Measures.Take(Result, features ?? Input, truth, terms, settings, LaterToken), Result, truth, LaterToken));
        List<string> stabilityNotes = [];
        Afterwork.Run("measuring the stability", () => clusters = clusters! with
        {
            Stability = StabilityMeasure.Take(Result, settings, stabilityNotes, token),
        });
        var graph = GraphFacts.Of(Result.Graph, Input, settings.Graph);
        if (features is not null)
            graph = graph with { Weights = Result.Graph.Description, IsApproximate = Result.Graph.IsApproximate };
        List<string> notes = [.. Input.Notes, .. graph.Notes(), .. Result.Graph.Notes, .. Result.Notes, .. termNotes];
        notes.AddRange([.. stabilityNotes, .. model.Notes, .. truth?.Notes ?? []]);
        return new()
        {
            Input = InputFacts.Of(Input) with { Notes = notes },
            Graph = graph,
            Rank = Result.Factor.Columns,
            IsRankClear = Result.IsCountClear,
            Levels = [.. Result.Levels.Select(level => level.Count)],
            Eigenvalues = Result.Suggestion?.Eigenvalues ?? ListEigenvalues(),
            StartReason = Result.StartReason,
            Summary = Result.Summary,
            History = Result.History,
            Clusters = clusters,
            Written = outputs.Written,
        };
    }

    public void WriteReport(Outcome outcome) => Afterwork.Run("making the report", () => outputs.Report?.Write(
        outputs.Written,
        stream => ReportPage.Write(
            stream, outcome, settings, ReportData.Gather(Input, Result, beyond, truth, settings.Solver, LaterToken))));

    public int Finish(Func<int> print) => print();

    public void Dispose()
    {
        input?.Dispose();
        outputs.Dispose();
        beyond.Dispose();
        model.Dispose();
    }

    private ClusterResult<T> Cluster(SymmetricOperator<T>? given, ClusterOptions options)
    {
        int? rank = settings.Rank ?? start?.Columns;
        options = GraphBuilder.ForTable(options, settings, features ?? Input);
        if (features is not null)
        {
            FeatureOptions how = FeatureInput<T>.Options(settings, features);
            return Clusterer.ClusterGraphWithFeatures(given!, features.Matrix, rank, options, how, token);
        }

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

    /// <summary>The JSON of <c>-k auto</c> lists them even if they did not choose k, where the limits allow.</summary>
    private IReadOnlyList<double>? ListEigenvalues()
    {
        if (Result.IsCountClear is null || !settings.PrintsJson || settings.Solver.TimeLimit is not null)
            return null;
        try
        {
            int count = Math.Min(settings.MaxRank ?? ListedEigenvalues, ListedEigenvalues);
            return SymmetricNmf.SuggestRank(Result.Graph.Matrix, count, settings.Solver, token).Eigenvalues;
        }
        catch (Exception error) when (error is OutOfMemoryException or OperationCanceledException)
        {
            return null;
        }
    }
}
