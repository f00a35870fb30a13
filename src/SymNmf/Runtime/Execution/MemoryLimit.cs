namespace SymNmf.Runtime;

/// <summary>The memory this process may use: the machine's, or the container's limit.</summary>
internal static class MemoryLimit
{
    // Asking the collector allocates and is slow, and the limit does not move.
    private static readonly GCMemoryInfo Collector = GC.GetGCMemoryInfo();

    /// <summary>What managed arrays may take. In a container the collector keeps to 75% of the limit.</summary>
    public static long HeapBytes { get; } = Collector.TotalAvailableMemoryBytes;

    /// <summary>What managed arrays and native workspace may take together.</summary>
    public static long Bytes { get; } = HeapBytes < Collector.HighMemoryLoadThresholdBytes && OperatingSystem.IsLinux()
        ? ControlGroup.WholeOf(HeapBytes, root: "/")
        : HeapBytes;

    /// <summary>The limit of a computation with these options.</summary>
    public static long Of(ComputeOptions? options) => options?.MemoryLimit is <= 0 and long limit
        ? throw new ArgumentException(FormattableString.Invariant($"The memory limit is {limit}, and must be above 0."))
        : Math.Min(options?.MemoryLimit ?? long.MaxValue, Bytes);

    /// <summary>Refuses a managed array that this process cannot have. Computations ask their arena instead.</summary>
    public static void Require(double bytes, string subject, string advice = "", ErrorCause cause = ErrorCause.Memory)
    {
        if (bytes <= HeapBytes)
            return;
        string statement = $"{subject} needs {Format(bytes)}, and this process may use {Format(HeapBytes)}.";
        throw Errors.Memory(cause, statement, advice);
    }

    public static string Format(double bytes) => bytes >= 1e9
        ? FormattableString.Invariant($"{bytes / 1e9:0.#} GB")
        : FormattableString.Invariant($"{bytes / 1e6:0.###} MB");
}
