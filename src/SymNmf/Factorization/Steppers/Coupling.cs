namespace SymNmf.Factorization;

/// <summary>
/// Keeps W and H together. With D = (W − H)/2 and S = (W + H)/2, the symmetric part of WHᵀ is SSᵀ − DDᵀ. So where X has
/// an eigenvalue well below −α, as a bipartite graph does, the factors settle apart to fit it, and H alone fits
/// worse than nothing. ‖DᵀD‖ then measures how much α is short by.
/// </summary>
internal static class Coupling<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double ApartShare = 0.02;

    /// <summary>
    /// If the factors point apart, or have settled on a fit worse than zero, restarts both from their mean and returns
    /// a larger α. H must be the published factor.
    /// </summary>
    public static double? Tighten(in Phase<T> phase, double alpha, bool isWorseThanZero)
    {
        Executor executor = phase.Executor;
        using Arena.Scope scope = executor.Arena.Open();
        MatrixView<T> w = phase.Factors.W, h = phase.Factors.H;
        MatrixView<double> gramW = phase.Factors.GramW, gramH = phase.Factors.GramH;
        int rank = h.Columns;
        MatrixView<double> cross = executor.Arena.Matrix<double>(rank, rank);
        Tall<T>.Gram(executor, w, h, cross);

        // Angles, not lengths: columns that differ only in scale come together by themselves.
        double aligned = 0, difference = 0;
        var pace = new Pace(executor);
        for (int row = 0; row < rank && pace.Allows(32.0 * rank); row++)
        {
            aligned += Math.Sqrt(gramW[row, row]) * Math.Sqrt(gramH[row, row]);
            for (int column = 0; column < rank; column++)
            {
                double entry = gramW[row, column] + gramH[row, column] - cross[row, column] - cross[column, row];
                difference += Math.Pow(entry / 4, 2);
            }
        }

        if (executor.IsInterrupted || (!isWorseThanZero && SmallMatrix.Trace(cross) >= (1 - ApartShare) * aligned))
            return null;
        Check.That(phase.Best.IsFree(w));
        Tall<T>.Combine(executor, w, 0.5, h, 0.5, w);
        phase.Best.Publish(w);
        Tall<T>.Copy(executor, w, h);
        phase.Best.Publish(h);
        phase.Factors.Restart(executor);
        return Math.Max(2 * alpha, alpha + Math.Sqrt(difference));
    }
}
