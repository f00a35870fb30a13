using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;

namespace SymNmf.Cli.Commands;

/// <summary>graph: writes the matrix that cluster factors with a named method, or with the same --similarity.</summary>
internal static class GraphCommand
{
    public static int Run<T>(Settings settings, Terminal terminal, CancellationToken cancellationToken) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var clock = new StageClock();
        using Destination? output = Destination.ForMatrix(settings.OutputPath, terminal);
        NativeBackend.RequireIfNamed(settings);
        using ProgressBar? bar = ProgressBar.Start(settings, terminal);
        using ReadResult<T> input = Inputs.Read<T>(settings, terminal, cancellationToken);
        GraphBuilder.Check(input, settings);
        double readSeconds = clock.Lap();

        bar?.Show("building the graph");
        (SymmetricOperator<T> x, GraphFacts graph, IReadOnlyList<string> notes) =
            GraphBuilder.InTermsOfFile(input, settings, () => Build(input, settings, bar, cancellationToken));
        StoredMatrix<T> matrix = x.ToMatrix(settings.Solver);
        double graphSeconds = clock.Lap();

        bar?.Stop();
        cancellationToken.ThrowIfCancellationRequested();
        List<string> written = [];
        output?.Write(written, matrix, new() { Symmetric = true }, cancellationToken);
        InputFacts facts = InputFacts.Of(input) with { Notes = [.. input.Notes, .. graph.Notes(), .. notes] };
        var seconds = new Timings(readSeconds, graphSeconds, 0, clock.Total);
        List<Warning> warnings = [.. facts.Warnings(), .. graph.Warnings()];
        long nonzeros = matrix.CountNonzeros();
        var summary = Summary.Of(facts, settings);
        summary.Add("graph", $"{graph.Description}; {Words.Count(nonzeros, "non-zero")}");
        if (input.Kind == InputKind.Edges && input.RowNames is not null)
            summary.Add("note", "A matrix file keeps no ids. Its rows are in the order of the labels that cluster writes.");
        summary.AddTimes(seconds);
        summary.Print(settings, terminal, written, warnings);
        if (settings.PrintsJson)
        {
            Json.Print(terminal, json =>
            {
                json.WriteInput(facts);
                json.WriteGraph(graph, matrix.Rows);
                json.WriteNumber("graphNonzeros", nonzeros);
                json.WriteSeconds(seconds);
                json.WriteStrings("written", written);
                json.WriteRemarks(facts, warnings);
            });
        }

        return ExitCode.Done;
    }

    private static (SymmetricOperator<T> X, GraphFacts Facts, IReadOnlyList<string> Notes) Build<T>(
        ReadResult<T> input, Settings settings, ProgressBar? bar, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (GraphBuilder.Given(input, settings, cancellationToken) is { } given)
        {
            double? regularization = settings.Graph.Normalize == false ? null : settings.Graph.Regularization ?? 0;
            SymmetricOperator<T> x = regularization is { } addend ? given.Normalize(addend) : given;
            return (x, GraphFacts.Given(input.Kind, settings.Graph, regularization), []);
        }

        ClusterOptions options = GraphBuilder.ForTable(GraphBuilder.Options(settings, bar), settings, input);
        if (settings.KeepsPlainGraph)
            options = options with { Solver = options.Solver with { Start = StartMethod.Spectral } };
        ClusterGraph<T> graph = input.Kind == InputKind.Points
            ? Clusterer.GraphOfPoints(input.Matrix, settings.Rank, options, cancellationToken)
            : Clusterer.GraphOfDocuments(input.Matrix, settings.Rank, options, cancellationToken);
        return (graph.Matrix, GraphFacts.Of(graph, input, settings.Graph), graph.Notes);
    }
}
