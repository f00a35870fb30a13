using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Combines a square matrix of finite entries with its transpose.</summary>
internal static unsafe class Symmetrizer<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static SymmetricOperator<T> Sparse(Computation computation, CsrMatrix<T> matrix, Symmetrization rule)
    {
        CsrMatrix<T> mirror = computation.Transpose(matrix);
        CsrMatrix<T> sorted = matrix.IsSorted ? matrix : computation.Transpose(mirror);
        var result = new SparseRows<T>(matrix.Rows, matrix.Rows);
        double entriesPerRow = 2.0 * matrix.ColumnIndices.Length / Math.Max(matrix.Rows, 1);
        result.Fill(computation, entriesPerRow, (row, columns, entries) => Merge(sorted, mirror, rule, row, columns, entries));
        return new SparseOperator<T>(result.ToMatrix());
    }

    public static SymmetricOperator<T> Dense(Computation computation, RowMajorMatrix<T> matrix, Symmetrization rule) =>
        PackedTriangle<T>.Build(computation, matrix.Rows, 16, [MethodImpl(Jit.Hot)] (row, first, entries) =>
        {
            ReadOnlyMatrixSpan<T> source = matrix.AsMatrixSpan();
            for (int index = 0; index < entries.Length; index++)
                entries[index] = Combine(rule, source[row, first + index], source[first + index, row]);
        });

    [MethodImpl(Jit.Hot)]
    private static int Merge(CsrMatrix<T> matrix, CsrMatrix<T> mirror, Symmetrization rule, int row, int* columns, T* entries)
    {
        ReadOnlySpan<int> leftColumns = matrix.RowColumns(row), rightColumns = mirror.RowColumns(row);
        ReadOnlySpan<T> leftValues = matrix.RowValues(row), rightValues = mirror.RowValues(row);
        int count = 0;
        for (int left = 0, right = 0; left < leftColumns.Length || right < rightColumns.Length;)
        {
            int leftColumn = left < leftColumns.Length ? leftColumns[left] : int.MaxValue, rightColumn = right < rightColumns.Length ? rightColumns[right] : int.MaxValue;
            int column = Math.Min(leftColumn, rightColumn);
            T value = Combine(rule, leftColumn == column ? Take(leftValues, left++) : T.Zero, rightColumn == column ? Take(rightValues, right++) : T.Zero);
            if (value != T.Zero)
                SparseRows<T>.Append(columns, entries, ref count, column, value);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Take(ReadOnlySpan<T> values, int index) => values.IsEmpty ? T.One : values[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Combine(Symmetrization rule, T left, T right) => rule switch
    {
        Symmetrization.Max => T.Max(left, right),
        Symmetrization.Mean => Precision<T>.From(0.5) * left + Precision<T>.From(0.5) * right,
        _ => left + right,
    };
}
