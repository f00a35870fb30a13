namespace SymNmf.Factorization;

/// <summary>
/// Zeroes each row of H whose row of XH is zero, as for a vertex with no edges. The α term only lets such a row
/// decay, and the remnant would give the vertex a label. ⟨XH, H⟩ is unchanged, so the fit can only improve.
/// </summary>
internal readonly unsafe struct UncoveredRows<T>(MatrixView<T> factor, MatrixView<T> product) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Clears the rows of the step's fixed factor, and updates its Gram matrix. Returns the new c.</summary>
    public static double Clear(Executor executor, in HalfStep<T> step, double explained)
    {
        MatrixView<T> factor = step.Fixed;
        Check.Product(factor.Rows, factor.Rows, factor, step.Product);
        double cleared;
        var job = new UncoveredRows<T>(factor, step.Product);
        executor.ForRows<T, UncoveredRows<T>>(job, factor.Rows, 8 * factor.Columns, 0, new(&cleared, 1));
        if (cleared == 0)
            return explained;
        double before = SmallMatrix.Dot(step.FixedGram, step.FixedGram);
        Tall<T>.Gram(executor, factor, factor, step.FixedGram);
        return explained + before - SmallMatrix.Dot(step.FixedGram, step.FixedGram);
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        for (int row = piece.Start; row < piece.End; row++)
        {
            if (!IsZero<TVector>(product.Row(row)) || IsZero<TVector>(factor.Row(row)))
                continue;
            factor.Slice(row, 1).Clear();
            *piece.Totals += 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsZero<TVector>(T* row) where TVector : unmanaged, IVector<TVector, T>
    {
        TVector bits = default;
        for (int column = 0; column < factor.Columns; column += TVector.Count)
            bits |= TVector.LoadMasked(row + column, TVector.FirstLanes(factor.Columns - column));
        return !TVector.AnyBitSet(TVector.AndNot(bits, TVector.Create(T.NegativeZero)));
    }
}
