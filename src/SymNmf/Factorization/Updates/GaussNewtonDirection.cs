namespace SymNmf.Factorization;

/// <summary>
/// The step Z of PGNCG: conjugate gradients on 2(Z·HᵀH + H·ZᵀH) = 2(H·HᵀH − XH). With G = HᵀH and M = PᵀH,
/// ⟨P, Q⟩ = 2(⟨PᵀP, G⟩ + ⟨M, Mᵀ⟩), so Q is never stored and a step takes two passes over the rows.
/// </summary>
internal static unsafe class GaussNewtonDirection<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = 5;

    /// <summary>Two blocks, the small matrices of one step, and a pass that forms two Gram matrices.</summary>
    public static double Bytes(Sizing sizing, int rows, int rank) =>
        2 * Sizing.Block<T>(rows, rank) + 7 * Sizing.Square(rank) + 2 * Tall<T>.Bytes(sizing, rows, rank);

    /// <summary>Sets H ← max(0, H − Z), and its Gram matrix. The product holds XH, and is overwritten.</summary>
    public static void Step(
        Executor executor, MatrixView<T> h, MatrixView<double> gram, MatrixView<T> product, double norm)
    {
        Check.Product(h.Rows, h.Rows, h, product);
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        int rows = h.Rows, rank = h.Columns, cells = rank * rank;
        MatrixView<T> residual = product, direction = arena.Matrix<T>(rows, rank), step = arena.Matrix<T>(rows, rank);

        // R grows as ‖X‖^1.5. The system is linear, so it is solved for a scaled R, whose square fits single precision.
        double scale = Math.Pow(norm, -1.5);
        MatrixView<double> scaledGram = arena.Matrix<double>(rank, rank), coupling = arena.Matrix<double>(rank, rank);
        Scale(gram, 2 * scale, scaledGram);
        Tall<T>.Combine(executor, residual, -2 * scale, product, 0, product);
        Tall<T>.Transform(executor, h, scaledGram, residual, accumulate: true);
        double squares = Tall<T>.Dot(executor, residual, residual);
        Tall<T>.Clear(executor, step);

        var grams = new Reduction(arena.Allocate<double>(2L * cells), checked(2 * cells));
        MatrixView<double> overlap = new(grams.Totals, rank, rank);
        MatrixView<double> directionGram = new(grams.Totals + cells, rank, rank);
        double momentum = 0, negligible = squares * Precision<T>.Epsilon * Precision<T>.Epsilon;
        for (int iteration = 0; iteration < Steps && squares > negligible && !executor.IsInterrupted; iteration++)
        {
            using Arena.Scope inner = arena.Open();
            var turn = new DirectionJob(executor, h, residual, direction, Precision<T>.From(momentum));
            executor.ForRows<T, DirectionJob>(turn, rows, rank * (2.0 * rank + 24), (long)cells * sizeof(T), grams);
            double crossed = SmallMatrix.Dot(overlap, SmallMatrix.Transpose(executor, overlap));
            double curvature = 2 * (SmallMatrix.Dot(directionGram, gram) + crossed);
            if (executor.IsInterrupted || !(curvature > 0))
                break;
            double length = squares / curvature, previous = squares;
            Scale(gram, -2 * length, scaledGram);
            Scale(overlap, -2 * length, coupling);
            MatrixView<T> byGram = Tall<T>.Narrow(arena, scaledGram), byOverlap = Tall<T>.Narrow(arena, coupling);
            var job = new AdvanceJob(h, residual, direction, step, byGram, byOverlap, Precision<T>.From(length));
            executor.ForRows<T, AdvanceJob>(job, rows, rank * (2.0 * rank + 32), 0, new(&squares, 1));
            momentum = squares / previous;
        }

        Tall<T>.Combine(executor, h, 1, h, -1 / scale, step, clamp: true);
        Tall<T>.Gram(executor, h, h, gram);
    }

    private static void Scale(MatrixView<double> source, double scale, MatrixView<double> target)
    {
        source.CopyTo(target);
        SmallVectors.Scale(target.Data, scale, (int)target.Length);
    }

    /// <summary>P = R + βP, with PᵀH and PᵀP.</summary>
    private readonly struct DirectionJob(
        Executor executor, MatrixView<T> h, MatrixView<T> residual, MatrixView<T> direction, T momentum) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End && !executor.ShouldAbandon(); row += Executor.RowBlock)
            {
                MatrixView<T> block = direction.Slice(row, Math.Min(Executor.RowBlock, piece.End - row));
                Runs<TVector, T>.Combine<Off>(block.Data, T.One, residual.Row(row), momentum, momentum == T.Zero ? residual.Row(row) : block.Data, (nint)block.Length);
                Runs<TVector, T>.AddGram(executor, block, h.Slice(row, block.Rows), piece.Totals, (T*)piece.Scratch);
                double* directionGram = piece.Totals + h.Columns * h.Columns;
                Runs<TVector, T>.AddGram(executor, block, block, directionGram, (T*)piece.Scratch);
            }
        }
    }

    /// <summary>Z += tP and R −= tQ, with ‖R‖².</summary>
    private readonly struct AdvanceJob(MatrixView<T> h, MatrixView<T> residual, MatrixView<T> direction, MatrixView<T> step, MatrixView<T> gram, MatrixView<T> coupling, T length) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End; row += Executor.RowBlock)
            {
                MatrixView<T> block = direction.Slice(row, Math.Min(Executor.RowBlock, piece.End - row));
                Runs<TVector, T>.Combine<Off>(step.Row(row), T.One, step.Row(row), length, block.Data, (nint)block.Length);
                OuterKernel<TVector, T>.Multiply(block, gram, residual.Row(row), accumulate: true);
                OuterKernel<TVector, T>.Multiply(h.Slice(row, block.Rows), coupling, residual.Row(row), accumulate: true);
                *piece.Totals += Runs<TVector, T>.Dot(residual.Row(row), residual.Row(row), (nint)block.Length);
            }
        }
    }
}
