using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>Summarises a symmetric operator from its products alone.</summary>
internal static unsafe class SummaryProbe<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public const int Width = 32;

    // Up to this many rows, every unit vector is multiplied, which is exact. Beyond it, a few products estimate.
    private const int ExactSize = 512;

    public static double Bytes(Sizing sizing, int rows, int width) => rows <= ExactSize
        ? 2 * Sizing.Block<T>(rows, width)
        : 3 * Sizing.Block<T>(rows, width) + Sizing.Block<T>(rows, 1)
            + Orthonormalization<T>.Bytes(sizing, rows, width);

    /// <summary>
    /// The most probes that fit in the room on one thread, with two blocks left for built-in operators inside the
    /// product. Fewer probes give a rougher estimate.
    /// </summary>
    public static int WidthWithin(Sizing sizing, int rows, double room)
    {
        sizing = sizing with { Threads = 1 };
        room -= sizing.Sundries(rows, Width);
        int width = Math.Min(Width, rows);
        while (width > 1 && Bytes(sizing, rows, width) + 2 * Sizing.Block<T>(rows, width) > room)
            width--;
        return width;
    }

    public static MatrixSummary Run(Backend<T> backend, IOperator<T> x)
    {
        using Arena.Scope scope = backend.Arena.Open();
        Executor executor = backend.Executor;
        int size = executor.TotalRows(x.Rows), width = WidthWithin(backend.Sizing, size, backend.Arena.Room);
        MatrixView<T> block = backend.Arena.Matrix<T>(x.Rows, width), product = backend.Arena.Matrix<T>(x.Rows, width);
        double* totals = stackalloc double[EntryTotals.Count];
        bool isExact = size <= ExactSize;
        double sum = 0, squares = 0, maximum = double.NegativeInfinity;
        for (int first = 0; first < (isExact ? size : 1); first += width)
        {
            UnitColumns(executor, block, first, isExact ? 1 : size / width);
            x.Apply(backend, block, product);
            DenseScan<T>.Run(executor, new(product), symmetric: false, totals);
            sum += totals[EntryTotals.Sum];
            squares += totals[EntryTotals.Squares];
            maximum = Math.Max(maximum, totals[EntryTotals.Maximum]);
        }

        return isExact
            ? new() { SquaredNorm = squares, Maximum = maximum, Sum = sum }
            : new() { SquaredNorm = EstimateSquaredNorm(backend, x, block, product), Maximum = maximum, Sum = SumOfEntries(backend, x), IsNormEstimated = true };
    }

    /// <summary>1ᵀX1.</summary>
    public static double SumOfEntries(Backend<T> backend, IOperator<T> x)
    {
        using Arena.Scope scope = backend.Arena.Open();
        MatrixView<T> ones = backend.Arena.Matrix<T>(x.Rows, 1), degrees = backend.Arena.Matrix<T>(x.Rows, 1);
        new Span<T>(ones.Data, x.Rows).Fill(T.One);
        x.Apply(backend, ones, degrees);
        return Tall<T>.Dot(backend.Executor, ones, degrees);
    }

    /// <summary>
    /// ‖X‖² = ‖XQ‖² + ‖X(I − QQᵀ)‖². The first part is exact for a basis Q of the dominant range, and random probes
    /// estimate only the flat remainder, where their variance is small. Both blocks are overwritten.
    /// </summary>
    public static double EstimateSquaredNorm(Backend<T> backend, IOperator<T> x, MatrixView<T> basis, MatrixView<T> product)
    {
        using Arena.Scope scope = backend.Arena.Open();
        Executor executor = backend.Executor;

        // The estimate belongs to the matrix, so it does not follow the solver's seed.
        RandomKey key = RandomKey.For(0, RandomPurpose.Probe);
        RandomFill<T>.Uniform(executor, product, key, -1, 1);
        for (int step = 1; step <= 2; step++)
        {
            x.Apply(backend, product, basis);
            Orthonormalization<T>.Run(backend, basis, key.Derive(step));
            if (step == 1)
                Tall<T>.Copy(executor, basis, product);
        }

        x.Apply(backend, basis, product);
        double captured = Tall<T>.Dot(executor, product, product);
        MatrixView<T> probes = backend.Arena.Matrix<T>(basis.Rows, basis.Columns);
        MatrixView<double> overlap = backend.Arena.Matrix<double>(basis.Columns, basis.Columns);
        RandomFill<T>.Uniform(executor, probes, key.Derive(0), -Math.Sqrt(3), Math.Sqrt(3));
        Tall<T>.Gram(executor, basis, probes, overlap);
        SmallVectors.Scale(overlap.Data, -1, (int)overlap.Length);
        Tall<T>.Transform(executor, basis, overlap, probes, accumulate: true);
        x.Apply(backend, probes, product);
        return captured + Tall<T>.Dot(executor, product, product) / probes.Columns;
    }

    /// <summary>Sets column j to the unit vector of global row first + j · step, or to zero past the end.</summary>
    public static void UnitColumns(Executor executor, MatrixView<T> block, int first, int step)
    {
        Tall<T>.Clear(executor, block);
        for (int column = 0; column < block.Columns; column++)
        {
            long row = first + (long)column * step - executor.FirstRow;
            if (row >= 0 && row < block.Rows)
                block[(int)row, column] = T.One;
        }
    }
}
