namespace SymNmf.IO;

/// <summary>Choices and limits for reading a file. The default limits lie above anything real.</summary>
public sealed record ReadOptions
{
    /// <summary>What the file holds, or null to guess.</summary>
    public InputKind? Kind { get; init; }

    /// <summary>
    /// The variable to take from a .mat, .npz or .h5ad file, such as <c>fea</c>, <c>Problem.A</c> or <c>obsm/X_pca</c>.
    /// Null takes the only matrix, or AnnData's X.
    /// </summary>
    public string? Variable { get; init; }

    /// <summary>
    /// The columns to use, or null to choose by their roles. Here and in the other options, a column is given by its
    /// name or else by its number from 1. Lists also take ranges such as <c>2-5</c> and <c>2-</c>.
    /// </summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The columns to leave out.</summary>
    public IReadOnlyList<string>? SkipColumns { get; init; }

    /// <summary>The column that names the rows of a table.</summary>
    public string? IdColumn { get; init; }

    /// <summary>The column of a table that holds raw text. Giving it asks for <see cref="InputKind.Text"/>.</summary>
    public string? TextColumn { get; init; }

    /// <summary>The column with the first end of each edge. It goes with <see cref="TargetColumn"/>.</summary>
    public string? SourceColumn { get; init; }

    /// <summary>The column with the second end of each edge.</summary>
    public string? TargetColumn { get; init; }

    /// <summary>The column or edge attribute with the weights, or <c>none</c>. Null guesses.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>
    /// The column or vertex attribute with known labels, which become <see cref="ReadResult.Truth"/>.
    /// </summary>
    public string? TruthColumn { get; init; }

    /// <summary>Whether the first row of text names the columns, or null to guess.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>The ASCII character between fields, or null to guess. A space means any run of blanks.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether rows and columns change places, after columns have been chosen.</summary>
    public bool Transpose { get; init; }

    /// <summary>What to do about missing values.</summary>
    public MissingValues Missing { get; init; }

    /// <summary>
    /// The most bytes that the matrix and the lists it is built from may take. Reading throws
    /// <see cref="InsufficientMemoryException"/> before it takes more. Null leaves only the limit of the process.
    /// </summary>
    public long? MemoryLimit { get; init; }

    /// <summary>
    /// Whether a .npy file of 32 MiB or more, in row order and the precision asked for, is mapped rather than copied.
    /// The default is true. Turn it off if another program may rewrite the file while the matrix is in use.
    /// </summary>
    public bool MemoryMap { get; init; } = true;

    /// <summary>The most bytes to take from a file, counted after decompression. The default is 4 TiB.</summary>
    public long MaxBytes { get; init; } = 4L << 40;

    /// <summary>The longest line of text, in bytes. The default is 64 MiB.</summary>
    public int MaxLineBytes { get; init; } = 64 << 20;

    /// <summary>
    /// How many rows or columns a sparse matrix may declare beyond twice its entries. Each costs memory though it takes no room
    /// in the file, so this keeps a tiny file from claiming gigabytes. The default is 20 million.
    /// </summary>
    public int MaxEmptyRows { get; init; } = 20_000_000;

    /// <summary>The threads that split raw text into words, or null for all.</summary>
    internal int? Threads { get; init; }

    /// <summary>Whether the user has no way to set <see cref="Variable"/>, so that advice to do so misleads.</summary>
    internal bool IsVariableFixed { get; init; }

    /// <summary>Whether the caller takes points that are a <see cref="NarrowMatrix"/>.</summary>
    internal bool TakesNarrowPoints { get; init; }

    internal Columns.EarlierReading? Earlier { get; init; }
}
