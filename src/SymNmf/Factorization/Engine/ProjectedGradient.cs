namespace SymNmf.Factorization;

/// <summary>The norm of F·G − Y without the positive entries where F is zero, up to a constant factor.</summary>
internal readonly unsafe struct ProjectedGradient<T>(MatrixView<T> factor, MatrixView<T> gram, MatrixView<T> product, T scale) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The product block must hold XH.</summary>
    public static double Norm(in Problem<T> problem, in Factors<T> factors)
    {
        using Arena.Scope scope = problem.Arena.Open();
        MatrixView<T> factor = factors.Partner, gram = Tall<T>.Narrow(problem.Arena, factors.GramH);

        // The gradient grows as ‖X‖^1.5, and is scaled so that its square fits single precision.
        T scale = Precision<T>.From(Math.Pow(problem.Summary.SquaredNorm, -0.75));
        var job = new ProjectedGradient<T>(factor, gram, factors.HalfStep(isTransposed: false).Product, scale);
        int rank = factor.Columns;
        long scratchBytes = (long)Executor.RowBlock * rank * sizeof(T);
        double squares;
        var sum = new Reduction(&squares, 1);
        problem.Executor.ForRows<T, ProjectedGradient<T>>(job, factor.Rows, rank * (rank + 16), scratchBytes, sum);
        return Math.Sqrt(squares);
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        var fitted = (T*)piece.Scratch;
        for (int row = piece.Start; row < piece.End; row += Executor.RowBlock)
        {
            MatrixView<T> block = factor.Slice(row, Math.Min(Executor.RowBlock, piece.End - row));
            OuterKernel<TVector, T>.Multiply(block, gram, fitted, accumulate: false);
            TVector squares = default;
            for (int index = 0, count = (int)block.Length; index < count; index += TVector.Count)
            {
                TVector mask = TVector.FirstLanes(count - index);
                TVector gradient = (TVector.LoadMasked(fitted + index, mask) - TVector.LoadMasked(product.Row(row) + index, mask)) * TVector.Create(scale);
                gradient &= TVector.GreaterThan(TVector.LoadMasked(block.Data + index, mask), default) | TVector.GreaterThan(default, gradient);
                squares = TVector.MultiplyAdd(gradient, gradient, squares);
            }

            *piece.Totals += Precision<T>.ToDouble(TVector.Sum(squares));
        }
    }
}
