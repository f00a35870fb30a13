namespace SymNmf.Exports;

/// <summary><c>symnmf_options</c>. Fields are only ever added at the end, in whole multiples of 8 bytes.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Options
{
    public const int Auto = -1;

    // Nobody's options are this long, so a larger size is memory that was never filled.
    private const int LargestSize = 4096;

    public nuint Size;
    public delegate* unmanaged<Progress*, void*, int> Progress;
    public void* UserData;
    public int* Cancel;
    public Matrix* Start;
    public int* StartLabels;
    public Matrix* Features;
    public long Seed;
    public long MemoryLimit = Auto;
    public double Tolerance = Auto;
    public double TimeLimit = Auto;
    public double Alpha = Auto;
    public double Tau = Auto;
    public double Regularization = Auto;
    public double MaxDocumentFraction = Auto;
    public double FeatureWeight = Auto;
    public int Threads = Auto;
    public int Backend = Auto;
    public int Update = Auto;
    public int Sketch = Auto;
    public int Refine = Auto;
    public int Init = Auto;
    public int Stop = Auto;
    public int MaxIterations = Auto;
    public int Restarts = Auto;
    public int Oversampling = Auto;
    public int PowerIterations = Auto;
    public int Samples = Auto;
    public int Symmetrize = Auto;
    public int Normalize = Auto;
    public int MaxClusters = Auto;
    public int Similarity = Auto;
    public int Neighbors = Auto;
    public int Search = Auto;
    public int Standardize = Auto;
    public int MinDocuments = Auto;
    public int FeatureKind = Auto;
    public int FeatureMethod = Auto;

    public Options()
    {
    }

    /// <summary>The caller's options, of any version, with defaults for the fields that it lacks.</summary>
    public static Options Read(Options* given)
    {
        var options = new Options();
        if (given is null)
            return options;
        var bytes = new ReadOnlySpan<byte>(given, CheckSize(given->Size));
        int known = Math.Min(bytes.Length, sizeof(Options));
        if (bytes[known..].ContainsAnyExcept((byte)0))
            throw new ArgumentException("An option is set that this version of the library does not know.");
        bytes[..known].CopyTo(new(&options, known));
        return options;
    }

    /// <summary>Fills the caller's <see cref="Size"/> bytes, with zeros beyond the fields that we know.</summary>
    public readonly void Write(Options* target)
    {
        var bytes = new Span<byte>(target, CheckSize(Size));
        int known = Math.Min(bytes.Length, sizeof(Options));
        Options ours = this, defaults = new();
        ReadOnlySpan<byte> source = new(&ours, sizeof(Options)), unset = new(&defaults, sizeof(Options));
        if (!source[known..].SequenceEqual(unset[known..]))
            throw new ArgumentException($"That option lies beyond the {Size} bytes of these options.");
        source[..known].CopyTo(bytes);
        bytes[known..].Clear();
    }

    private static int CheckSize(nuint size) => size is > 0 and <= LargestSize && size % sizeof(long) == 0
        ? (int)size
        : throw new ArgumentException(
            $"The size of the options is {size}. Call symnmf_options_init(&options, sizeof options) first.");
}
