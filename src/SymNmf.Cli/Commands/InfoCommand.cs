using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;

namespace SymNmf.Cli.Commands;

/// <summary>info: says what was read. That is its result, so it goes to standard output.</summary>
internal static class InfoCommand
{
    public static int Run<T>(Settings settings, Terminal terminal, CancellationToken cancellationToken) where T : unmanaged, IFloatingPointIeee754<T>
    {
        using ProgressBar? bar = ProgressBar.Start(settings, terminal);
        using ReadResult<T> input = Inputs.Read<T>(settings, terminal, cancellationToken);
        var facts = InputFacts.Of(input);
        double sum = input.Matrix.Sum();
        bool isSparse = input.Matrix is CsrMatrix<T>, isSymmetric = IsSymmetric(input.Matrix);
        bar?.Stop();
        cancellationToken.ThrowIfCancellationRequested();
        if (settings.PrintsJson)
        {
            Json.Print(terminal, json =>
            {
                json.WriteInput(facts);
                json.WriteReal("sum", sum);
                json.WriteBoolean("sparse", isSparse);
                json.WriteBoolean("symmetric", isSymmetric);
                json.WriteObjects("columnRoles", input.Columns, column =>
                {
                    json.WriteString("name", column.Name);
                    json.WriteString("role", Words.Of(column.Role));
                });
                json.WriteRemarks(facts, facts.Warnings());
            });
            return ExitCode.Done;
        }

        var summary = Summary.Of(facts, settings);
        summary.Add("matrix", $"{(isSparse ? "sparse" : "dense")}, {(isSymmetric ? "symmetric" : "not symmetric")}, entries sum to {Words.Number(sum, "G15")}");
        foreach (string columns in Preview.Columns(input))
            summary.Add("column", columns);
        foreach (string row in Preview.Rows(input))
            summary.Add(input.Kind == InputKind.Edges && input.FirstEdges.Count > 0 ? "edge" : "row", row);
        foreach (Warning warning in facts.Warnings())
            summary.Add("warning", warning.Message);
        terminal.Print(summary.ToString());
        return ExitCode.Done;
    }

    private static bool IsSymmetric<T>(StoredMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        try
        {
            return matrix.Rows == matrix.Columns && matrix.AsSymmetric() is not null;
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException)
        {
            return false;
        }
    }
}
