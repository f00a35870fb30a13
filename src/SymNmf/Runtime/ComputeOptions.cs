namespace SymNmf;

/// <summary>The settings that every computation shares.</summary>
public record ComputeOptions
{
    /// <summary>The seed of all random choices.</summary>
    public long Seed { get; init; }

    /// <summary>The number of threads, the caller's included. The default is <see cref="Environment.ProcessorCount"/>, which follows a container's CPU quota.</summary>
    public int? Threads { get; init; }

    /// <summary>Which code does the products and factorizations.</summary>
    public BackendKind Backend { get; init; }

    /// <summary>The file of an MKL or an LP64 OpenBLAS to use, instead of searching for one.</summary>
    public string? NativeLibraryPath { get; init; }

    /// <summary>
    /// The most bytes that the input, the workspace and the result may take together. Work that needs more is refused
    /// with an <see cref="InsufficientMemoryException"/>. The default is what the process may use.
    /// </summary>
    public long? MemoryLimit { get; init; }
}
