namespace SymNmf.Kernels;

/// <summary>
/// Scratch in which four vectors' worth of rows are worked on at once, one row in each lane. Row-by-row algorithms
/// with a sequential inner order, such as HALS, then use every lane at any rank.
/// </summary>
internal static unsafe class RowGroup<TVector, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The rows in a group, and so the stride of its panel.</summary>
    public static int Rows => Quad<TVector, T>.Count;

    /// <summary>Transposes the group that starts at <paramref name="row"/> into a panel. Rows past the matrix are zero.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Load(MatrixView<T> source, int row, T* stage, T* panel)
    {
        T* rows = source.Row(row);
        if (row + (long)Rows + (Transposition<TVector, T>.IsTight(source.Columns) ? 0 : TVector.Count) > source.Rows)
        {
            // A transposition reads past a row's end, which near the end of the matrix is not ours.
            var staged = new MatrixView<T>(stage, Rows, source.Columns);
            staged.Clear();
            source.Slice(row, Math.Min(Rows, source.Rows - row)).CopyTo(staged);
            rows = stage;
        }

        Transposition<TVector, T>.ToPanel(rows, Rows, source.Columns, panel, Rows);
    }

    /// <summary>Σᵢ coefficients[i] · panel[i] + start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> Combine(T* coefficients, T* panel, int count, Quad<TVector, T> start)
    {
        // Two sums, because four chains cover only half the latency of a multiply-add.
        Quad<TVector, T> odd = default;
        for (T* end = coefficients + (count & -2); coefficients < end; coefficients += 2, panel += 2 * Rows)
        {
            start = Quad<TVector, T>.MultiplyAdd(Quad<TVector, T>.Create(coefficients[0]), Quad<TVector, T>.Load(panel), start);
            odd = Quad<TVector, T>.MultiplyAdd(Quad<TVector, T>.Create(coefficients[1]), Quad<TVector, T>.Load(panel + Rows), odd);
        }

        if ((count & 1) != 0)
            start = Quad<TVector, T>.MultiplyAdd(Quad<TVector, T>.Create(*coefficients), Quad<TVector, T>.Load(panel), start);
        return start + odd;
    }
}

/// <summary>Sizes of row groups that hold at every vector width.</summary>
internal static class RowGroup
{
    /// <summary>The bytes of one column of a panel: four vectors.</summary>
    public const int ColumnBytes = 256;

    /// <summary>The bytes of one panel or staging area.</summary>
    public static long Bytes(int columns) => (long)Panels.Pad(columns) * ColumnBytes + 64;
}
