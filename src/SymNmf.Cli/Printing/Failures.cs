using SymNmf.Cli.Parsing;
using SymNmf.Interop;

namespace SymNmf.Cli.Printing;

/// <summary>Turns any exception into one message and an exit code.</summary>
internal static class Failures
{
    public static int Print(Exception error, TextWriter writer, Settings? settings = null)
    {
        (string message, int code) = Describe(error, settings);
        writer.WriteLine((code == ExitCode.Interrupted ? "" : "error: ") + Words.Printable(message));
        return code;
    }

    public static (string Message, int Code) Describe(Exception error, Settings? settings = null) => error switch
    {
        ToolException refusal => (refusal.Message, refusal.Code),
        OperationCanceledException => ("Interrupted before there was a result. Nothing was written.", ExitCode.Interrupted),
        NativeLibraryNotFoundException => (error.Message + Environment.NewLine + "Or use --backend managed, which needs no native library.", ExitCode.Failure),
        OutOfMemoryException and not InsufficientMemoryException =>
            (MemoryAdvice.ForExhaustion(settings), ExitCode.Failure),
        ArgumentException or IOException or UnauthorizedAccessException or InsufficientMemoryException or ArithmeticException or NotSupportedException or NativeCallException =>
            (InFlags(error, settings), ExitCode.Failure),
        _ => ($"symnmf has a fault: {error.GetType().Name}: {error.Message} Please report it with the command and the input.", ExitCode.Failure),
    };

    /// <summary>Names the entry as the file does: by ids, or by numbers from the format's own base.</summary>
    public static ToolException Restate(MatrixEntryException error, string file, Func<int, string> rowName, Func<int, string> columnName, string negativeAdvice) =>
        new($"{file}: entry ({rowName(error.Row)}, {columnName(error.Column)}) is {Words.Number(error.Value, "G9")}" + error.Fault switch
        {
            EntryFault.Asymmetric => $" but entry ({rowName(error.Column)}, {columnName(error.Row)}) is {Words.Number(error.MirrorValue, "G9")}, so the matrix is not symmetric. "
                + "Add --symmetrize max, mean or sum; max also fills in a missing triangle. If the rows are points or documents, use --as points or --as counts.",
            EntryFault.Negative => ", " + negativeAdvice,
            _ => ". Replace or remove NaN and infinite values.",
        });

    public static ToolException Restate(MatrixEntryException error, string file, ReadResult input, string negativeAdvice) =>
        Restate(error, file, input.RowName, column => input.ColumnNames?[column] ?? (column + input.IndexBase).ToString(CultureInfo.InvariantCulture), negativeAdvice);

    private static string InFlags(Exception error, Settings? settings)
    {
        string statement = Errors.StatementOf(error);
        bool isSingle = settings is { IsSinglePrecision: true };
        return Errors.CauseOf(error) switch
        {
            ErrorCause.Rank => $"{statement} Change -k.",
            ErrorCause.Samples => $"{statement} Raise --samples.",
            ErrorCause.NoRowsToSample => $"{statement} Use --sketch lai or --sketch none.",
            ErrorCause.ZeroMatrix when settings is { Verb: Verb.Cluster, Graph.Normalize: not false } =>
                "Every entry off the diagonal is zero, and ncut drops the diagonal, so there is nothing to factor. "
                + "A graph needs at least one edge between two different vertices. "
                + "To keep the diagonal, use --normalize none.",
            ErrorCause.ZeroMatrix => statement,
            ErrorCause.ZeroStart => $"{statement} Give an earlier factor, or leave out --init.",
            ErrorCause.Scale when isSingle => $"{statement} Use --precision double, or rescale them.",
            ErrorCause.Memory when statement == error.Message => Short(MemoryAdvice.ForAnyStep(settings)),
            ErrorCause.Memory => error.Message + MemoryAdvice.AboutLimit(settings),
            ErrorCause.SolveMemory => Short(MemoryAdvice.For(settings)),
            ErrorCause.RankSearchMemory => Short("Lower --max-rank, or give -k a number."),
            ErrorCause.DenseMatrixMemory =>
                Short("cluster needs no such matrix, unless counts are given --normalize ncut."),
            ErrorCause.FullKernelMemory =>
                Short($"Use --similarity self-tuning{(isSingle ? "" : ", or --precision single")}."),
            ErrorCause.NeighborMemory => Short("Lower --neighbors."),
            _ => WithoutParameter(error),
        };

        string Short(string advice) => $"{statement} {advice}{MemoryAdvice.AboutLimit(settings)}";
    }

    /// <summary>The framework appends the name of a parameter, which means nothing to the tool's user.</summary>
    private static string WithoutParameter(Exception error) =>
        error is ArgumentException { ParamName: { } name }
        && error.Message.IndexOf($" (Parameter '{name}')", StringComparison.Ordinal) is >= 0 and int end
            ? error.Message[..end]
            : error.Message;
}
