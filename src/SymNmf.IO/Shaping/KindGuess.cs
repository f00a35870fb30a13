using SymNmf.IO.Sources;

namespace SymNmf.IO.Shaping;

/// <summary>Guesses what a matrix means from its shape and values.</summary>
internal static class KindGuess
{
    public const string EdgesOrPoints = ", so the rows may be edges or points; choose with --as edges or --as points";

    public const string DenseAndNotSquare = "it is dense and not square";

    private const string CountsOrPoints = "; choose with --as counts or --as points";

    public static void Settle<T>(ReadResult<T> input, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        InputKind? asked = context.Options.Kind;
        bool isGraph = input is { IsKindKnown: true, Kind: InputKind.Edges };
        bool isTwoSided = (asked ?? input.Kind) == InputKind.Bipartite;
        if (isTwoSided)
            input.Kind = new ValueFacts<T>(input.Matrix).HasNegative ? InputKind.Points : InputKind.Counts;
        else if (asked is InputKind.Distances or InputKind.Neighbors)
            input.Kind = isGraph ? InputKind.Edges : InputKind.Matrix;
        else if (asked is not null)
            input.Kind = asked.Value;
        else if (!input.IsKindKnown)
            (input.Kind, input.IsKindAmbiguous, input.KindReason) = Of(input);

        if (asked is not null)
        {
            input.KindReason = null;
            return;
        }

        if (input.KindDoubt is { } doubt)
            (input.IsKindAmbiguous, input.KindReason) = (true, doubt);
        if (input.Kind == InputKind.Matrix && Distances.LookLike(input.Matrix))
        {
            context.Warn(ReadWarning.Distances, "The matrix has a zero diagonal and hardly another zero, so it looks "
                + "like distances, but it was read as similarities, where larger means more alike. "
                + "Add --as distances, or --as matrix if that was meant.");
        }
        else if (input is { Matrix: { Columns: 1, Rows: >= 100 } vector, ColumnNames: null }
            && double.IsInteger(Math.Sqrt(8.0 * vector.Rows + 1)) && !new ValueFacts<T>(vector).HasNegative)
        {
            context.Warn(
                ReadWarning.Distances, "The vector was read as points, but it has n(n-1)/2 entries, as SciPy's "
                + "pdist gives. If so, save its squareform and add --as distances; if not, add --as points.");
        }
        else if (input is { Kind: InputKind.Points, Columns.Count: 0 } && context.Options.Columns is null
            && CountsRows(input.Matrix))
        {
            context.Warn(ReadWarning.Columns, "Column 1 counts the rows, but was read as a coordinate. "
                + "Leave it out with --skip-columns 1, or add --as points to keep it.");
        }
    }

    /// <summary>Whether the array is PyTorch Geometric's 2 x E, since two points are not worth clustering.</summary>
    public static bool IsEdgeIndex<T>(ReadResult<T> input) where T : unmanaged, IFloatingPointIeee754<T> =>
        input is { Matrix: RowMajorMatrix<T> { Rows: 2, Columns: >= 16 } matrix, RowNames: null, ColumnNames: null }
        && new ValueFacts<T>(matrix).AreCounts;

    private static (InputKind Kind, bool Ambiguous, string Reason) Of<T>(ReadResult<T> input)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        StoredMatrix<T> matrix = input.Matrix;
        if (matrix.Rows == matrix.Columns && input.Format is not (FileFormat.SvmLight or FileFormat.AnnData))
            return (InputKind.Matrix, false, "it is square");

        var facts = new ValueFacts<T>(matrix);
        if (input.Format == FileFormat.AnnData && facts.AreCounts)
            return (InputKind.Counts, false, "it is AnnData, and holds whole numbers, none negative");
        if (matrix is CsrMatrix<T> sparse && (input.Format != FileFormat.SvmLight
            || 2 * sparse.ColumnIndices.Length < (long)matrix.Rows * matrix.Columns))
        {
            return !facts.AreCounts ? (InputKind.Points, true, "it is sparse and not square, but its values are not "
                    + "plain counts, so the rows may be weighted term counts or points" + CountsOrPoints)
                : facts.AreLarge && facts.AreContiguous ? (InputKind.Points, true, "its whole numbers are large and "
                    + "lie side by side like pixels, so the rows may be images or term counts" + CountsOrPoints)
                : (InputKind.Counts, false, "it is sparse, not square, and holds whole numbers, none negative");
        }

        // Names have already told a table from an edge list. In text, an id may be negative.
        bool isBare = input is { ColumnNames: null, RowNames: null };
        if (matrix.Columns is 2 or 3 && isBare && StartsWithIds(matrix, signed: input.Format == FileFormat.Table))
            return (InputKind.Points, true, "each row starts with two whole numbers" + EdgesOrPoints);
        if (facts.AreCounts && matrix.Rows >= 16 && matrix.Columns >= 3 && facts.ListRows)
        {
            return (InputKind.Points, true, "its whole numbers could all be row numbers, so the rows may list "
                + "neighbours; choose with --as neighbors or --as points");
        }

        if (!facts.AreCounts || matrix.CountNonzeros() >= (long)matrix.Rows * matrix.Columns / 2)
            return (InputKind.Points, false, DenseAndNotSquare);
        return facts.AreLarge && facts.AreContiguous
            ? (InputKind.Points, false, "its whole numbers are large and lie side by side, like pixels")
            : (facts.AreLarge ? InputKind.Points : InputKind.Counts, true,
                "it is not square and holds whole numbers, mostly zeros, so the rows may be term counts or points"
                + CountsOrPoints);
    }

    private static bool CountsRows<T>(StoredMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        bool counts = matrix is RowMajorMatrix<T> { Rows: >= 8, Columns: > 1 } && T.Abs(matrix[0, 0]) <= T.One;
        for (int row = 1; counts && row < matrix.Rows; row++)
            counts = matrix[row, 0] == matrix[row - 1, 0] + T.One;
        return counts;
    }

    private static bool StartsWithIds<T>(StoredMatrix<T> matrix, bool signed)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int row = 0; row < matrix.Rows; row++)
        {
            (T one, T other) = (matrix[row, 0], matrix[row, 1]);
            if (!T.IsInteger(one) || !T.IsInteger(other) || (!signed && T.Min(one, other) < T.Zero))
                return false;
        }

        return true;
    }
}
