namespace SymNmf.Backends;

/// <summary>Orthonormal bases of tall blocks by Cholesky QR, repeated and shifted as the block's condition requires.</summary>
internal static unsafe class Orthonormalization<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostPasses = 12;

    // A pass leaves an error near ε·cond², and mean(1/σ²) of the equilibrated block stands in for cond².
    private const double WellConditioned = 16;

    private const int NoiseRows = 4096;

    public static double InverseFactorBytes(double order) =>
        2 * Sizing.Square(order) + Backend<T>.FactorizationBytes(order);

    public static double Bytes(Sizing sizing, int rows, int width)
    {
        double step = Math.Max(InverseFactorBytes(width), Tall<T>.Bytes(sizing, rows, width));
        double noise = Sizing.Block<T>(Math.Min(rows, NoiseRows), width);
        double byCholesky = 2 * Sizing.Square(width) + Math.Max(step, noise);
        bool isSmall = (long)rows * width <= NativeRules.LargestHouseholderBlock;
        bool mayReflect = rows < 2L * width || (sizing.IsNative && isSmall);
        return Math.Max(byCholesky, mayReflect ? 3 * Sizing.Block<double>(rows + 128, width) : 0);
    }

    /// <summary>
    /// Replaces the block by orthonormal columns whose span contains it. Where its rank is too low, random directions
    /// from <paramref name="key"/> fill the basis.
    /// </summary>
    public static void Run(Backend<T> backend, MatrixView<T> block, RandomKey key)
    {
        using Arena.Scope scope = backend.Arena.Open();
        Executor executor = backend.Executor;
        if (executor.Ranks is null && backend.PrefersHouseholder(block.Rows, block.Columns))
        {
            ByReflections(backend, block);
            return;
        }

        MatrixView<double> gram = backend.Arena.Matrix<double>(block.Columns, block.Columns), inverse = backend.Arena.Matrix<double>(block.Columns, block.Columns);
        for (int pass = 1; pass <= MostPasses; pass++)
        {
            Tall<T>.Gram(executor, block, block, gram);
            if (executor.IsInterrupted)
                return;
            double condition = InverseFactor(backend, gram, inverse, out bool isDeficient);
            Tall<T>.Transform(executor, block, inverse, block);
            if (!isDeficient && condition <= WellConditioned)
                return;
            if (isDeficient && pass % 3 == 0)
                Perturb(backend, block, key.Derive(pass));
        }
    }

    /// <summary>
    /// R⁻¹ for AᵀA = RᵀR. If A is numerically rank-deficient, the factor is that of a slightly shifted Gram matrix,
    /// and a zero column of A gets a zero column. Returns the mean of 1/σ² over the equilibrated A.
    /// </summary>
    public static double InverseFactor(Backend<T> backend, MatrixView<double> gram, MatrixView<double> inverse, out bool isDeficient)
    {
        using Arena.Scope scope = backend.Arena.Open();
        Executor executor = backend.Executor;
        int size = gram.Rows;
        Check.Product(size, size, gram, inverse);
        isDeficient = false;
        if (executor.IsInterrupted)
            return 0;
        if (!double.IsFinite(SmallMatrix.Trace(gram)))
            throw NumericFaults.Overflow();
        double* scales = backend.Arena.Allocate<double>(size);
        MatrixView<double> scaled = SmallMatrix.Equilibrate(executor, gram, scales);
        MatrixView<double> factor = backend.Arena.Matrix<double>(size, size);
        double noise = 8 * size * Precision<T>.Epsilon;
        for (double shift = 0; shift < 1e4 && !executor.IsInterrupted; shift = Math.Max(10 * shift, noise))
        {
            SmallMatrix.Copy(executor, scaled, factor);
            for (int index = 0; index < size; index++)
                factor[index, index] += shift;
            if (!backend.Cholesky(factor))
                continue;
            backend.InvertUpper(factor, inverse);
            if (executor.IsInterrupted)
                break;
            double squares = SmallMatrix.Dot(inverse, inverse);
            if (shift == 0 && !(squares * noise < 1))
                continue;
            SmallMatrix.ScaleRows(inverse, scales);
            isDeficient = shift > 0;
            return squares / size;
        }

        return executor.IsInterrupted ? 0 : throw NumericFaults.Overflow();
    }

    /// <summary>Adds noise at rounding level: too small to move the span, but a seed that the next passes grow into the missing directions.</summary>
    private static void Perturb(Backend<T> backend, MatrixView<T> block, RandomKey key)
    {
        using Arena.Scope scope = backend.Arena.Open();
        Executor executor = backend.Executor;
        MatrixView<T> room = backend.Arena.Matrix<T>(Math.Min(block.Rows, NoiseRows), block.Columns);
        double size = 16 * Precision<T>.Epsilon / Math.Sqrt(executor.TotalRows(block.Rows));
        for (int first = 0; first < block.Rows; first += Math.Min(NoiseRows, block.Rows - first))
        {
            MatrixView<T> rows = block.Slice(first, Math.Min(NoiseRows, block.Rows - first));
            MatrixView<T> noise = room.Slice(0, rows.Rows);
            RandomFill<T>.Uniform(executor, noise, key, -1, 1, first);
            Tall<T>.Combine(executor, rows, 1, rows, size, noise);
        }
    }

    private static void ByReflections(Backend<T> backend, MatrixView<T> block)
    {
        MatrixView<double> columns = backend.Arena.Matrix<double>(block.Columns, block.Rows);
        var pace = new Pace(backend.Executor);
        for (int row = 0; row < block.Rows && pace.Allows(8.0 * block.Columns); row++)
        {
            for (int column = 0; column < block.Columns; column++)
                columns[column, row] = Precision<T>.ToDouble(block[row, column]);
        }

        backend.OrthonormalizeRows(columns);
        for (int row = 0; row < block.Rows && pace.Allows(8.0 * block.Columns); row++)
        {
            for (int column = 0; column < block.Columns; column++)
                block[row, column] = Precision<T>.From(columns[column, row]);
        }
    }
}
