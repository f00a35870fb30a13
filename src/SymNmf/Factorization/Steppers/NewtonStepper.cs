using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>
/// The Newton-like method of Kuang, Ding and Park (2012): H ← max(0, H − tS), with t from an Armijo search. Each column
/// of S solves with its own diagonal block of the Hessian, HHᵀ − X + hhᵀ + ‖h‖²I, on the entries that are free to move.
/// Where that block is not positive definite, the column follows the gradient. W holds the trial points.
/// Blocks are factored anew in each iteration, whereas the authors' code keeps k factors until the free entries change.
/// </summary>
internal sealed unsafe class NewtonStepper<T> : IStepper<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // LAPACK counts the entries of a block in 32 bits.
    private const int LargestSize = 32_768;

    private const double SufficientDecrease = 0.1;
    private const double Backtrack = 0.1;
    private const int MostTrials = 12;

    // An entry this far under the typical one counts as being at its bound, or it would keep every step short.
    private const double NearBound = 1e-6;

    private MatrixView<T> x;
    private double explained;

    public string SingleFactorName => "Newton's method";

    public bool NeedsWholeMatrix => true;

    public double Alpha { get; set; }

    // X and one block of the Hessian; the gradient, the step, and the free rows of H in double, both ways round.
    public double Bytes(in Shape<T> shape, double sourceBytes) =>
        shape.Block(shape.Size) + Sizing.Square(shape.Size) + 2 * shape.Block(shape.Rank)
        + 2 * Sizing.Block<double>(shape.Size, shape.Rank + 1) + Math.Max(sourceBytes, shape.Pass(shape.Rank));

    public void RequireSuited(in Shape<T> shape)
    {
        if (!shape.IsDistributed && shape.Size <= LargestSize)
            return;
        string limit = shape.IsDistributed ? "in one process" : $"for at most {LargestSize} vertices";
        throw new ArgumentException(
            $"The Newton-like method factors n x n matrices, and does so only {limit}. Use another update rule.");
    }

    /// <summary>Writes out the matrix that the source stands for, k columns at a time.</summary>
    public void Begin(in Phase<T> phase, int iteration)
    {
        HalfStep<T> step = phase.Factors.HalfStep(isTransposed: true);
        int size = step.Fixed.Rows, rank = step.Fixed.Columns;
        x = phase.Problem.Arena.Matrix<T>(size, size);
        Check.That(phase.Best.IsFree(step.Fixed));
        for (int first = 0; first < size && !phase.Executor.IsInterrupted; first += rank)
        {
            SummaryProbe<T>.UnitColumns(phase.Executor, step.Fixed, first, 1);
            phase.Produce(ref step);
            for (int row = 0, count = Math.Min(rank, size - first); row < size; row++)
                new Span<T>(step.Product.Row(row), count).CopyTo(new(x.Row(row) + first, count));
        }
    }

    public Reading Measure(in Phase<T> phase, bool isLast)
    {
        HalfStep<T> step = phase.Factors.HalfStep(isTransposed: false);
        if (!phase.Produce(ref step))
            return default;
        phase.Best.Publish(step, phase.Source.IsExact);
        explained = phase.Factors.Measure(phase.Executor, step);
        phase.Best.Record(explained, phase.Source.IsExact);
        return new(explained);
    }

    public void Advance(in Phase<T> phase)
    {
        Executor executor = phase.Executor;
        using Arena.Scope scope = executor.Arena.Open();
        MatrixView<T> h = phase.Factors.H, product = phase.Factors.Product;
        MatrixView<T> gradient = executor.Arena.Matrix<T>(h.Rows, h.Columns);
        MatrixView<T> step = executor.Arena.Matrix<T>(h.Rows, h.Columns);

        // A quarter of the gradient, H·HᵀH − XH, as the blocks are a quarter of the Hessian's.
        Tall<T>.Combine(executor, gradient, -1, product, 0, product);
        Tall<T>.Transform(executor, h, phase.Factors.GramH, gradient, accumulate: true);
        double meanSquare = SmallMatrix.Trace(phase.Factors.GramH) / h.Columns;
        if (!(meanSquare > 0))
            return;
        Tall<T>.Combine(executor, step, 1 / meanSquare, gradient, 0, gradient);
        for (int column = 0; column < h.Columns && !executor.IsInterrupted; column++)
            SolveColumn(phase, gradient, column, NearBound * Math.Sqrt(meanSquare / h.Rows), step);
        Search(phase, gradient, step);
        phase.Log.ChargeUpdate();
    }

    /// <summary>Replaces the free entries of one column of the step by Newton's, if their block is definite.</summary>
    private void SolveColumn(in Phase<T> phase, MatrixView<T> gradient, int column, double bound, MatrixView<T> step)
    {
        Executor executor = phase.Executor;
        using Arena.Scope scope = executor.Arena.Open();
        MatrixView<T> h = phase.Factors.H;
        int* free = executor.Arena.Allocate<int>(h.Rows);
        double* solution = executor.Arena.Allocate<double>(h.Rows);
        int count = 0;
        for (int row = 0; row < h.Rows; row++)
        {
            if (Precision<T>.ToDouble(h[row, column]) > bound || gradient[row, column] <= T.Zero)
                (free[count], solution[count++]) = (row, Precision<T>.ToDouble(gradient[row, column]));
        }

        MatrixView<double> upper = HessianBlock(phase, new(free, count), column);
        if (count == 0 || executor.IsInterrupted || !phase.Problem.Backend.Cholesky(upper))
            return;

        // RᵀR·s = g, forwards and then backwards, both along the rows of R.
        for (int row = 0; row < count; row++)
        {
            solution[row] /= upper[row, row];
            SmallVectors.AddScaled(solution + row + 1, -solution[row], upper.Row(row) + row + 1, count - row - 1);
        }

        for (int row = count - 1; row >= 0; row--)
        {
            double later = SmallVectors.Dot(upper.Row(row) + row + 1, solution + row + 1, count - row - 1);
            solution[row] = (solution[row] - later) / upper[row, row];
            step[free[row], column] = Precision<T>.From(solution[row]);
        }
    }

    private MatrixView<double> HessianBlock(in Phase<T> phase, ReadOnlySpan<int> free, int column)
    {
        // HHᵀ + hhᵀ is one product, with the column's entries doubled on one side.
        Executor executor = phase.Executor;
        MatrixView<T> h = phase.Factors.H;
        MatrixView<double> rows = executor.Arena.Matrix<double>(free.Length, h.Columns);
        MatrixView<double> columns = executor.Arena.Matrix<double>(h.Columns, free.Length);
        for (int index = 0; index < free.Length; index++)
        {
            for (int other = 0; other < h.Columns; other++)
                rows[index, other] = columns[other, index] = Precision<T>.ToDouble(h[free[index], other]);
            rows[index, column] *= 2;
        }

        MatrixView<double> block = SmallMatrix.Multiply(executor, rows, columns);
        var pace = new Pace(executor);
        for (int index = 0; index < free.Length && pace.Allows(4.0 * free.Length); index++)
        {
            // Only the upper triangle is factored.
            for (int other = index; other < free.Length; other++)
                block[index, other] -= Precision<T>.ToDouble(x[free[index], free[other]]);
            block[index, index] += phase.Factors.GramH[column, column];
        }

        return block;
    }

    /// <summary>Moves H to the first trial point that gains enough. If none does, H stays.</summary>
    private void Search(in Phase<T> phase, MatrixView<T> gradient, MatrixView<T> step)
    {
        Executor executor = phase.Executor;
        HalfStep<T> trial = phase.Factors.HalfStep(isTransposed: true);
        MatrixView<T> h = phase.Factors.H;
        double length = 1;
        for (int trials = 0; trials < MostTrials && !executor.IsInterrupted; trials++, length *= Backtrack)
        {
            phase.Best.ForgetProduct();
            Tall<T>.Combine(executor, trial.Fixed, 1, h, -length, step, clamp: true);
            Tall<T>.Gram(executor, trial.Fixed, trial.Fixed, trial.FixedGram);
            Tall<T>.Combine(executor, trial.Product, 1, h, -1, trial.Fixed);
            double promised = 4 * Tall<T>.Dot(executor, gradient, trial.Product);

            // A nearly singular block can give a step whose square does not fit the precision.
            bool isInRange = SmallMatrix.Trace(trial.FixedGram) < 1e3 * SmallMatrix.Trace(phase.Factors.GramH);
            if (!isInRange || !phase.Produce(ref trial))
                continue;
            if (!(phase.Factors.Measure(executor, trial) - explained >= SufficientDecrease * Math.Max(promised, 0)))
                continue;
            phase.Best.Publish(trial.Fixed);
            Tall<T>.Copy(executor, trial.Fixed, h);
            trial.FixedGram.CopyTo(phase.Factors.GramH);
            phase.Best.Publish(h);
            return;
        }
    }
}
