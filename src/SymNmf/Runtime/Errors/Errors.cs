namespace SymNmf;

/// <summary>
/// Reads the typed cause of an exception. The library throws the framework's own exception types, some of which are
/// sealed, so the cause travels in <see cref="Exception.Data"/>.
/// </summary>
public static class Errors
{
    private const string CauseKey = "SymNmf.Cause";
    private const string StatementKey = "SymNmf.Statement";

    /// <summary>Why the library threw this.</summary>
    public static ErrorCause CauseOf(Exception error)
    {
        ArgumentNullException.ThrowIfNull(error);
        return error.Data[CauseKey] as ErrorCause? ?? ErrorCause.Other;
    }

    /// <summary>What is wrong, without the advice that the message adds for a programmer.</summary>
    public static string StatementOf(Exception error)
    {
        ArgumentNullException.ThrowIfNull(error);
        return error.Data[StatementKey] as string ?? error.Message;
    }

    internal static ArgumentException Argument(ErrorCause cause, string statement, string advice = "") =>
        Mark(new ArgumentException($"{statement} {advice}".TrimEnd()), cause, statement);

    internal static InsufficientMemoryException Memory(ErrorCause cause, string statement, string advice = "") =>
        Mark(new InsufficientMemoryException($"{statement} {advice}".TrimEnd()), cause, statement);

    internal static TError Mark<TError>(TError error, ErrorCause cause, string statement) where TError : Exception
    {
        error.Data[CauseKey] = cause;
        error.Data[StatementKey] = statement;
        return error;
    }
}
