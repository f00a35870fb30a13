using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;

namespace SymNmf.Cli.Commands;

/// <summary>graph: writes the matrix that cluster would factor.</summary>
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
        BuiltGraph<T> graph = GraphBuilder.Build(input, settings, cancellationToken);
        StoredMatrix<T> matrix = graph.X.ToMatrix(settings.Solver);
        double graphSeconds = clock.Lap();

        bar?.Stop();
        cancellationToken.ThrowIfCancellationRequested();
        List<string> written = [];
        output?.Write(written, matrix, new() { Symmetric = true }, cancellationToken);
        InputFacts facts = InputFacts.Of(input) with { Notes = [.. input.Notes, .. graph.Notes] };
        var seconds = new Timings(readSeconds, graphSeconds, 0, clock.Total);
        List<Warning> warnings = facts.Warnings();
        long nonzeros = matrix.CountNonzeros();
        var summary = Summary.Of(facts, settings);
        summary.Add("graph", $"{graph.Facts.Description}; {Words.Count(nonzeros, "non-zero")}");
        if (input.Kind == InputKind.Edges && input.RowNames is not null)
            summary.Add("note", "A matrix file keeps no ids. Its rows are in the order of the labels that cluster writes.");
        summary.AddTimes(seconds);
        summary.Print(settings, terminal, written, warnings);
        if (settings.PrintsJson)
        {
            Json.Print(terminal, json =>
            {
                json.WriteInput(facts);
                json.WriteGraph(graph.Facts, matrix.Rows);
                json.WriteNumber("graphNonzeros", nonzeros);
                json.WriteSeconds(seconds);
                json.WriteStrings("written", written);
                json.WriteRemarks(facts, warnings);
            });
        }

        return ExitCode.Done;
    }
}
