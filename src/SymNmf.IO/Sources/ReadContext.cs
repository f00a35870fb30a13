namespace SymNmf.IO.Sources;

/// <summary>What every part of one read shares: the file's name, the limits, the notes, and the wording of refusals.</summary>
internal sealed class ReadContext(string name, ReadOptions options, double largest, CancellationToken cancellation)
{
    private const long SmallBytes = 1 << 18;

    private long reserved;

    public string Name => name;

    /// <summary>A reader may fill in what the format implies, such as the variable.</summary>
    public ReadOptions Options { get; set; } = options;

    /// <summary>The largest magnitude that the chosen precision holds.</summary>
    public double Largest => largest;

    public CancellationToken Cancellation => cancellation;

    public List<string> Notes { get; } = [];

    public List<ReadWarning> Warnings { get; } = [];

    public Gaps Gaps { get; } = new();

    /// <summary>Whether a later step deals with <see cref="Gaps"/>, so that a reader may leave NaN in place.</summary>
    public bool MendsGaps { get; set; }

    /// <summary>Takes each label of a vertex after its first. Null if a vertex may have only one.</summary>
    public List<(int Vertex, string Label)>? FurtherLabels { get; set; }

    /// <summary>How many bytes of content have been taken from a stream.</summary>
    public long BytesRead { get; set; }

    /// <summary>The variable being read, which refusals then name.</summary>
    public string? Variable { get; set; }

    /// <summary>What to do about a file in a foreign format, if a matrix is not what is wanted.</summary>
    public string? FormatAdvice { get; set; }

    /// <summary>The extension in upper case, not counting ".gz".</summary>
    public string Extension => Path.GetExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name).ToUpperInvariant();

    public static ReadContext For<T>(string name, ReadOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (typeof(T) != typeof(double) && typeof(T) != typeof(float))
            throw new NotSupportedException($"The element type must be double or float, not {typeof(T).Name}.");

        // Up to half a step above the largest float still rounds to it, as its own shortest spelling must.
        return new(name, options ?? new(), typeof(T) == typeof(float) ? Math.BitDecrement(float.MaxValue + Math.ScaleB(1, 103)) : double.MaxValue, cancellation);
    }

    /// <summary>Text from a file, made short and harmless enough for a terminal.</summary>
    public static string Show(string text)
    {
        var shown = new StringBuilder("'");
        foreach (char letter in text.AsSpan(0, Math.Min(text.Length, 60)))
            shown.Append(char.IsControl(letter) ? ' ' : letter);
        return shown.Append(text.Length > 60 ? "...'" : "'").ToString();
    }

    public void Warn(string code, string message)
    {
        Warnings.Add(new(code, message));
        Notes.Add(message);
    }

    /// <summary>Counts memory that is about to be taken, and refuses if that would pass the limit.</summary>
    /// <remarks>Nothing is given back, since what has become garbage stays in the process until a collection.</remarks>
    public void Reserve(double bytes)
    {
        // The first small lists are of the size of the reader's own buffers, which no limit is about.
        if (reserved + bytes > Math.Max(Options.MemoryLimit ?? long.MaxValue, SmallBytes))
        {
            throw Exhausted($"needs at least {Megabytes(reserved + bytes)} of memory, "
                + $"and the limit (--memory-limit) is {Megabytes(Options.MemoryLimit ?? long.MaxValue)}");
        }

        Interlocked.Add(ref reserved, (long)bytes);
    }

    /// <summary>Counts a string and the reference to it.</summary>
    public void ReserveText(int length) => Reserve(40 + 2L * length);

    public LargeArray<T> Allocate<T>(long length) where T : unmanaged
    {
        Reserve((double)length * Unsafe.SizeOf<T>());
        return new(length);
    }

    public void Resize<T>(ref T[] array, int length)
    {
        Reserve((double)length * Unsafe.SizeOf<T>());
        Array.Resize(ref array, length);
    }

    public InsufficientMemoryException Exhausted(string what, Exception? cause = null)
    {
        string progress = BytesRead > 1 << 16 ? $" It had got through {Megabytes(BytesRead)} of the content." : "";
        string single = largest == double.MaxValue ? "use --precision single, " : "";
        return new($"{name}: reading this file {what}.{progress} Allow more memory, {single}or read less.", cause);
    }

    public MatrixFileException Error(string problem, Exception? cause = null) =>
        new(Variable is null ? $"{name}: {problem}" : $"{name}, variable {Show(Variable)}: {problem}", cause);

    public MatrixFileException Error(long line, string problem) => new($"{name}, line {line}: {problem}");

    public MatrixFileException Damaged(string what, Exception? cause = null) =>
        Error($"{what}. The file is cut off or damaged; copy or save it again.", cause);

    /// <summary>False for NaN too.</summary>
    public bool Holds(double value) => Math.Abs(value) <= largest;

    /// <summary>The end of a sentence about a value for which <see cref="Holds"/> is false.</summary>
    public static string WhyNotHeld(double value) =>
        double.IsFinite(value) ? "is too large for single precision. Use --precision double, or scale the data."
        : $"is {(double.IsNaN(value) ? "NaN" : "infinite")}, and only finite numbers can be factored. Replace or remove it.";

    public MatrixFileException BadEntry(long row, long column, double value) => Error($"entry ({row}, {column}) {WhyNotHeld(value)}");

    public void CheckShape(long rows, long columns)
    {
        if (rows < 0 || columns < 0)
            throw Damaged("a dimension is negative");
        if (Math.Max(rows, columns) > Array.MaxLength)
            throw Error($"a matrix of {rows} x {columns} is too large: the limit is {Array.MaxLength} rows or columns. Check the declared size.");
    }

    public void CheckShape(long rows, long columns, long entries)
    {
        CheckShape(rows, columns);
        if (Math.Max(rows, columns) - 2.0 * entries > Options.MaxEmptyRows)
        {
            throw Error($"a matrix of {rows} x {columns} is too large for its "
                + $"{Plural.Of(entries, "entry", "entries")}: over {Options.MaxEmptyRows} rows or columns would be "
                + $"empty. "
                + "Check the declared size, or number the rows without gaps.");
        }
    }

    private static string Megabytes(double bytes) =>
        (bytes / 1e6).ToString(bytes < 1e7 ? "0.###" : "N0", CultureInfo.InvariantCulture) + " MB";

    public void CheckBytes(double bytes)
    {
        if (bytes > Options.MaxBytes)
        {
            throw Error($"the content is too large: the limit is {Options.MaxBytes} bytes. A program can raise it with "
                + $"ReadOptions.MaxBytes.");
        }
    }
}
