using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>
/// Chebyshev-filtered subspace iteration (Zhou and Saad, 2007). Each round applies the polynomial that is smallest on
/// the unwanted interval, from the lowest eigenvalue up to the block's lowest Ritz value, and then Rayleigh-Ritz.
/// </summary>
internal static unsafe class ChebyshevSubspace<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Points in few dimensions give gaps of 1e-4 or less, which take hundreds of products to resolve. A matrix gets
    // as many as fit in this many multiply-adds, some tens of milliseconds, within the two limits.
    private const double CheapWork = 3e8;
    private const int FewestProducts = 100;
    private const int MostProducts = 2000;

    private const int FirstDegree = 8;

    // Random vectors that were filtered less than this are still mostly noise.
    private const int LeastHurriedDegree = 4;

    // The tolerance is per product, and a round has about this many.
    private const int ProductsPerRound = 10;

    // The iterations that follow repair a subspace that is off by a squared angle of 0.1.
    private const double SquaredAnglePerTolerance = 100;

    public static double Bytes(in Shape<T> shape, int width)
    {
        double product = Math.Max(shape.Product(width), shape.Product(width, ProductKind.Rough));
        double round = Math.Max(product, RayleighRitz<T>.Bytes(shape, width, 1));
        return Math.Max(SpectrumBounds<T>.Bytes(shape), 2 * shape.Block(width) + Sizing.Square(width) + round);
    }

    public static void Solve(Backend<T> backend, IOperator<T> x, MatrixSummary summary, int count, double tolerance, RandomKey key, MatrixView<T> vectors, double* values)
    {
        Executor executor = backend.Executor;
        int width = vectors.Columns;
        (double lowest, double highest) = SpectrumBounds<T>.Find(backend, x, summary, key.Derive(0));
        MatrixView<T> image = backend.Arena.Matrix<T>(vectors.Rows, width), spare = backend.Arena.Matrix<T>(vectors.Rows, width);
        MatrixView<double> imageGram = backend.Arena.Matrix<double>(width, width);

        // Noise eigenvalues reach about twice their root mean square, and the first cut goes just under that.
        double cut = Math.Min(1.7 * Math.Sqrt(summary.SquaredNorm / executor.TotalRows(x.Rows)), highest / 2), energy = 0;
        double productWork = executor.TotalRows(x.Rows) * (x.Traits.EntriesPerRow + 4) * width;
        executor.Ranks?.Max(&productWork, 1);
        int budget = (int)Math.Clamp(CheapWork / productWork, FewestProducts, MostProducts), degree = FirstDegree;

        // The filter damps the noise of rough products along with the rest. The Ritz values come from true ones.
        x.ApplyRoughly(backend, vectors, image);
        for (int round = 0; budget > 0 && !executor.IsInterrupted && (round == 0 || !executor.ShouldHurry()); round++)
        {
            cut = Math.Clamp(cut, lowest + 0.05 * (highest - lowest), highest - 1e-6 * (highest - lowest));
            degree = Filter(backend, x, (lowest, cut, highest), degree, vectors, image, spare);
            budget -= degree;
            x.Apply(backend, vectors, image);
            RayleighRitz<T>.Rotate(backend, vectors, image, values);
            Tall<T>.Gram(executor, image, image, imageGram);
            if (executor.ShouldStop())
                return;

            // ‖Xv − θv‖ over the gap to the next eigenvalue bounds the angle to the wanted subspace.
            double previous = energy, squaredResiduals = 0, gap = values[count - 1] - values[width - 1];
            energy = BlockEigensolver.Energy(values, count);
            for (int index = 0; index < count; index++)
                squaredResiduals += imageGram[index, index] - values[index] * values[index];
            bool isAligned = squaredResiduals <= SquaredAnglePerTolerance * tolerance * count * Math.Pow(values[count - 1] - values[count], 2);
            if (isAligned || (round > 0 && Math.Abs(energy - previous) <= ProductsPerRound * tolerance * BlockEigensolver.Spread(values, count, width)))
                return;
            (cut, highest, lowest) = (values[width - 1], Math.Max(highest, values[0]), Math.Min(lowest, 1.1 * values[width - 1]));

            // Enough to grow the last wanted vector e³-fold against the rest, but the estimates behind that are rough.
            double rate = Math.Acosh(1 + 2 * Math.Max(gap, 0) / Math.Max(cut - lowest, 0.05 * (highest - lowest)));
            degree = (int)Math.Clamp(3 / rate, 3, Math.Max(3, Math.Min(2 * degree, budget)));
        }
    }

    /// <summary>Replaces the vectors by p(X) times them, with p(highest) = 1. The image holds X times them at first. Returns the degree.</summary>
    private static int Filter(
        Backend<T> backend, IOperator<T> x, (double Lowest, double Cut, double Highest) spectrum, int mostDegree,
        MatrixView<T> vectors, MatrixView<T> image, MatrixView<T> spare)
    {
        (double lowest, double cut, double highest) = spectrum;
        double center = (lowest + cut) / 2, radius = (cut - lowest) / 2, peak = (highest - center) / radius;

        // The block's condition grows as cosh(degree · acosh(peak)), and its square has to fit the precision.
        double mostGrowth = typeof(T) == typeof(float) ? 2000 : 3e5;
        int degree = Math.Clamp((int)(Math.Acosh(mostGrowth) / Math.Acosh(peak)), 1, mostDegree);
        double ratio = 1 / peak;
        MatrixView<T> older = vectors, newer = spare;
        Tall<T>.Combine(backend.Executor, newer, ratio / radius, image, -ratio * center / radius, older);
        for (int step = 1; step < degree && !backend.Executor.ShouldStop(); step++)
        {
            // The recurrence is scaled at every step, so a lower degree is a filter too.
            if (step >= LeastHurriedDegree && backend.Executor.ShouldHurry())
                break;
            double next = 1 / (2 * peak - ratio);
            x.ApplyRoughly(backend, newer, image);
            var job = new RecurrenceJob(image, newer, older, Precision<T>.From(2 * next / radius), Precision<T>.From(-2 * next * center / radius), Precision<T>.From(-ratio * next));
            backend.Executor.ForRows<T, RecurrenceJob>(job, vectors.Rows, 24 * vectors.Columns);
            (older, newer, ratio) = (newer, older, next);
        }

        if (newer.Data != vectors.Data)
            Tall<T>.Copy(backend.Executor, newer, vectors);
        return degree;
    }

    /// <summary>older ← a · image + b · newer + c · older.</summary>
    private readonly struct RecurrenceJob(MatrixView<T> image, MatrixView<T> newer, MatrixView<T> older, T imageScale, T newerScale, T olderScale) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End; row += 16)
            {
                nint count = Math.Min(16, piece.End - row) * older.Columns;
                Runs<TVector, T>.Combine<Off>(older.Row(row), imageScale, image.Row(row), olderScale, older.Row(row), count);
                Runs<TVector, T>.AddScaled(older.Row(row), newerScale, newer.Row(row), count);
            }
        }
    }
}
