namespace SymNmf.Factorization;

/// <summary>Gives zeros a small value, for a rule that can never move an entry off zero.</summary>
internal readonly unsafe struct ZeroLifting<T>(MatrixView<T> factor, T lifted) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Also updates the factor's Gram matrix.</summary>
    public static void Run(Executor executor, MatrixView<T> factor, MatrixView<double> gram)
    {
        double typical = Math.Sqrt(SmallMatrix.Trace(gram) / executor.TotalRows(factor.Rows) / factor.Columns);
        var job = new ZeroLifting<T>(factor, Precision<T>.From(1e-3 * typical));
        executor.ForRows<T, ZeroLifting<T>>(job, factor.Rows, 8 * factor.Columns);
        Tall<T>.Gram(executor, factor, factor, gram);
    }

    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        for (T* entry = factor.Row(piece.Start), end = factor.Row(piece.End); entry < end; entry += TVector.Count)
        {
            TVector mask = TVector.FirstLanes((int)Math.Min(end - entry, TVector.Count));
            TVector value = TVector.LoadMasked(entry, mask), isPositive = TVector.GreaterThan(value, default);
            TVector.StoreMasked(entry, mask, TVector.Select(isPositive, value, TVector.Create(lifted)));
        }
    }
}
