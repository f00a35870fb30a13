namespace SymNmf.IO;

/// <summary>What is known about a matrix that was read, whatever its precision.</summary>
/// <remarks>
/// Only a memory-mapped matrix needs disposal. Its mapping lasts until then, or until the process ends, so it is safe
/// to keep the matrix and drop this object.
/// </remarks>
public abstract class ReadResult : IDisposable
{
    private protected ReadResult(FileFormat format, int rows)
    {
        Format = format;
        Rows = rows;
    }

    /// <summary>How the file was encoded.</summary>
    public FileFormat Format { get; }

    /// <summary>What the numbers mean: as asked for, or else the best guess.</summary>
    public InputKind Kind { get; internal set; }

    /// <summary>Whether the matrix counts the words of raw text, which <see cref="ColumnNames"/> then lists.</summary>
    public bool IsText { get; internal set; }

    /// <summary>Whether <see cref="Kind"/> was guessed.</summary>
    public bool IsKindGuessed => KindReason is not null;

    /// <summary>Whether another kind is about as likely, so that the user should be asked before the guess is acted on.</summary>
    public bool IsKindAmbiguous { get; internal set; }

    /// <summary>The grounds for the guess as a clause, such as "it is square", with the choices if it is ambiguous. Null if nothing was guessed.</summary>
    public string? KindReason { get; internal set; }

    /// <summary>The variable that was taken from a .mat or .npz file.</summary>
    public string? Variable { get; internal set; }

    /// <summary>The ids of an edge list exactly as typed, or the row names of a table. Null if rows are only numbered.</summary>
    public IReadOnlyList<string>? RowNames { get; internal set; }

    /// <summary>The ids of an edge list, or the header of a table. Null if columns are only numbered.</summary>
    public IReadOnlyList<string>? ColumnNames { get; internal set; }

    /// <summary>
    /// The number that the format gives its first row: 1 for Matrix Market, MATLAB and METIS, else 0.
    /// </summary>
    public int IndexBase =>
        Format is FileFormat.MatrixMarket or FileFormat.Mat or FileFormat.Mat73 or FileFormat.Metis ? 1 : 0;

    /// <summary>Sentences for the user about what was skipped, merged or assumed, the warnings among them.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    /// <summary>The doubts that could change the result, apart from <see cref="IsKindAmbiguous"/>.</summary>
    public IReadOnlyList<ReadWarning> Warnings { get; internal set; } = [];

    /// <summary>The columns of a table or an edge list as the file has them. Empty for other formats.</summary>
    public IReadOnlyList<InputColumn> Columns { get; internal set; } = [];

    /// <summary>The labels in <see cref="ReadOptions.TruthColumn"/>, or null if that was not given.</summary>
    public KnownLabels? Truth { get; internal set; }

    /// <summary>The text of the truth column, row by row, until it becomes <see cref="Truth"/>.</summary>
    internal string?[]? TruthLabels { get; set; }

    /// <summary>Why the reader doubts the kind, as a clause that ends in the flags to choose with.</summary>
    internal string? KindDoubt { get; set; }

    /// <summary>Whether the reader has set <see cref="Kind"/>, so that the values need not be asked.</summary>
    internal bool IsKindKnown { get; set; }

    /// <summary>If rows were dropped: the row of the file that each came from, and how many the file has.</summary>
    internal (int[] Kept, int Total)? Dropped { get; set; }

    /// <summary>The first edges as they were understood.</summary>
    internal IReadOnlyList<string> FirstEdges { get; set; } = [];

    internal int Rows { get; }

    internal IDisposable? Mapping { get; set; }

    /// <summary>What the user calls a row: its name, or else its number from <see cref="IndexBase"/>.</summary>
    /// <param name="row">The row, counted from 0.</param>
    public string RowName(int row) => RowNames?[row] ?? (row + IndexBase).ToString(CultureInfo.InvariantCulture);

    /// <summary>Ends the mapping of a memory-mapped matrix, which must be out of use by then. Any other matrix stays valid.</summary>
    public void Dispose()
    {
        Mapping?.Dispose();
        GC.SuppressFinalize(this);
    }
}

/// <summary>A matrix that was read, with what is known about it.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class ReadResult<T> : ReadResult where T : unmanaged, IFloatingPointIeee754<T>
{
    internal ReadResult(FileFormat format, StoredMatrix<T> matrix)
        : base(format, matrix.Rows) => Matrix = matrix;

    /// <summary>
    /// A <see cref="RowMajorMatrix{T}"/>, or a <see cref="CsrMatrix{T}"/> with sorted rows that is a pattern if every stored
    /// value is 1. Symmetric storage is expanded, and every entry is finite.
    /// </summary>
    public StoredMatrix<T> Matrix { get; }

    /// <summary>The same facts about another matrix. A mapping ends, so the new matrix must be a copy.</summary>
    internal ReadResult<T> With(StoredMatrix<T> matrix)
    {
        Dispose();
        return new(Format, matrix)
        {
            Kind = Kind,
            IsKindKnown = IsKindKnown,
            KindReason = KindReason,
            KindDoubt = KindDoubt,
            Variable = Variable,
            RowNames = RowNames,
            ColumnNames = ColumnNames,
            Columns = Columns,
            TruthLabels = TruthLabels,
            Dropped = Dropped,
            FirstEdges = FirstEdges,
        };
    }
}
