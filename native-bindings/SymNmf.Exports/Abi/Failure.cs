using SymNmf.Interop;

namespace SymNmf.Exports;

/// <summary><c>symnmf_status</c>.</summary>
internal enum Status
{
    Ok,
    InvalidArgument,
    InvalidEntry,
    OutOfMemory,
    Cancelled,
    NumericError,
    IOError,
    InvalidModel,
    Unsupported,
    InternalError,
}

/// <summary>Turns an exception into a status, and keeps its message for the calling thread.</summary>
internal static unsafe class Failure
{
    [ThreadStatic]
    private static byte[]? message;

    [ThreadStatic]
    private static bool isMessageLost;

    public static byte* Message =>
        Native.AddressOf(isMessageLost ? "Out of memory.\0"u8 : message is null ? "\0"u8 : message);

    public static Status Report(Exception error)
    {
        try
        {
            (message, isMessageLost) = (Native.Pinned<byte>(Native.Utf8(Describe(error))), false);
        }
        catch (OutOfMemoryException)
        {
            isMessageLost = true;
        }

        return error switch
        {
            MatrixEntryException or EntryException => Status.InvalidEntry,
            OutOfMemoryException => Status.OutOfMemory,
            OperationCanceledException => Status.Cancelled,
            ArithmeticException => Status.NumericError,
            InvalidDataException => Status.InvalidModel,
            NativeLibraryNotFoundException => Status.Unsupported,
            IOException or UnauthorizedAccessException => Status.IOError,
            ArgumentException or InvalidOperationException or NotSupportedException => Status.InvalidArgument,
            _ => Status.InternalError,
        };
    }

    private static string Describe(Exception error) => error switch
    {
        // The name of a C# parameter means nothing to these callers.
        ArgumentException { ParamName: { } name } and not ArgumentNullException =>
            error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal),
        _ => error.Message,
    };
}

/// <summary>A <see cref="MatrixEntryException"/>, restated in the caller's terms.</summary>
internal sealed class EntryException(string message) : ArgumentException(message);
