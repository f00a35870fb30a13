using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>
/// B = U√λ₊ is the best unconstrained factor, and so is BQ for any orthogonal Q. The start is max(0, BQ) for the Q
/// that leaves the least to clip: first from pivot rows, then by alternating projection.
/// </summary>
internal sealed unsafe class SpectralStart<T> : Start<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double RotationTolerance = 1e-4;
    private const int MostRotations = 20;

    /// <summary>Columns beyond the number of positive eigenvalues stay zero, for re-seeding to fill.</summary>
    public override bool LeavesZeros => true;

    public override double Bytes(in Shape<T> shape, in Plan plan, bool hasEigenpairs)
    {
        int rank = shape.Rank, width = BlockEigensolver.Width(rank, shape.Size, sizeof(T));
        int widest = hasEigenpairs ? plan.SketchWidth : width;

        // The pivots, overlap and rotation, and at most seven more small matrices for a polar factor.
        double small = 10 * Sizing.Square(rank) + Sizing.Block<double>(widest, rank);
        double rotating = shape.Block(rank + 1) + small + shape.Pass(widest);
        return hasEigenpairs
            ? rotating
            : shape.Block(width) + Math.Max(BlockEigensolver.Bytes(shape, plan.EigenMethod, width), rotating);
    }

    public override void RequireSuited(in Shape<T> shape)
    {
        if (!shape.IsSymmetric)
        {
            throw new ArgumentException(
                "The spectral start needs the eigenvectors of a symmetric matrix. "
                + "For a rectangular matrix use the random start.");
        }
    }

    public override bool TryFill(in Problem<T> problem, in StartInputs<T> inputs, MatrixView<T> h)
    {
        Executor executor = problem.Executor;
        Eigenpairs<T> pairs = inputs.Eigenpairs ?? FindEigenpairs(problem, inputs.Seed);
        if (executor.ShouldStop())
            return false;

        int rank = h.Columns, width = pairs.Vectors.Columns, count = 0;
        double noise = 100 * Precision<T>.Epsilon * Math.Max(pairs.Values[0], -pairs.Values[width - 1]);
        double* roots = executor.Arena.Allocate<double>(rank);
        for (; count < rank && pairs.Values[count] > noise; count++)
            roots[count] = Math.Sqrt(pairs.Values[count]);
        if (count == 0)
            return false;

        MatrixView<T> u = executor.Arena.Matrix<T>(h.Rows, count);
        Tall<T>.Transform(executor, pairs.Vectors, SmallMatrix.Identity(executor, width, count), u);
        MatrixView<double> rotation = FindRotation(problem.Backend, u, roots);
        MatrixView<double> padding = SmallMatrix.Identity(executor, count, rank);
        Tall<T>.Transform(executor, u, SmallMatrix.Multiply(executor, rotation, padding), h);
        Tall<T>.Combine(executor, h, 1, h, 0, h, clamp: true);
        return true;
    }

    private static Eigenpairs<T> FindEigenpairs(in Problem<T> problem, long seed)
    {
        int rows = problem.X.Rows;
        int width = BlockEigensolver.Width(problem.Plan.Rank, problem.Executor.TotalRows(rows), sizeof(T));
        var pairs = new Eigenpairs<T>(problem.Arena.Matrix<T>(rows, width), problem.Arena.Allocate<double>(width));
        pairs.Find(problem, seed);
        return pairs;
    }

    /// <summary>√λ · Q, so that BQ is U times it.</summary>
    private static MatrixView<double> FindRotation(Backend<T> backend, MatrixView<T> u, double* roots)
    {
        Executor executor = backend.Executor;
        int count = u.Columns;
        MatrixView<double> overlap = SmallMatrix.Transpose(executor, PivotRows<T>.Find(executor, u));
        MatrixView<double> rotation = SmallMatrix.Identity(executor, count, count);
        double kept = 0;
        for (int step = 0; !executor.IsInterrupted; step++)
        {
            using Arena.Scope scope = backend.Arena.Open();

            // Here overlap becomes BᵀH, and ⟨BᵀH, Q⟩ = ‖H‖² is the part of ‖B‖² that clipping kept.
            double previous = kept;
            kept = step == 0 ? 0 : SmallMatrix.Dot(overlap, rotation);
            SmallMatrix.ScaleRows(overlap, roots);
            Polar(backend, overlap, rotation);
            SmallMatrix.ScaleRows(rotation, roots);
            bool hasSettled = step > 1 && kept - previous <= RotationTolerance * kept;
            if (hasSettled || step == MostRotations || executor.ShouldHurry())
                break;
            var job = new OverlapJob(executor, u, Tall<T>.Narrow(backend.Arena, rotation));
            long scratchBytes = (long)(Executor.RowBlock + count) * count * sizeof(T);
            var sums = new Reduction(overlap.Data, count * count);
            executor.ForRows<T, OverlapJob>(job, u.Rows, count * (2.0 * count + 8), scratchBytes, sums);
        }

        return rotation;
    }

    /// <summary>The nearest orthogonal matrix: M·V·S⁻¹·Vᵀ for MᵀM = V·S²·Vᵀ, completed by QR if singular.</summary>
    private static void Polar(Backend<T> backend, MatrixView<double> m, MatrixView<double> nearest)
    {
        Executor executor = backend.Executor;
        using Arena.Scope scope = backend.Arena.Open();
        int order = m.Rows;
        MatrixView<double> right = SmallMatrix.MultiplyTransposed(executor, m, m);
        backend.Eigen(right, backend.Arena.Allocate<double>(order));
        MatrixView<double> scaled = SmallMatrix.Transpose(executor, SmallMatrix.Multiply(executor, m, right));
        MatrixView<double> left = backend.Arena.Matrix<double>(order, order);
        SmallMatrix.Copy(executor, scaled, left);
        Householder.OrthonormalizeRows(executor, left);
        for (int row = 0; row < order && !executor.IsInterrupted; row++)
        {
            double agreement = SmallVectors.Dot(left.Row(row), scaled.Row(row), order);
            SmallVectors.Scale(left.Row(row), agreement < 0 ? -1 : 1, order);
        }

        MatrixView<double> rightRows = SmallMatrix.Transpose(executor, right);
        SmallMatrix.Copy(executor, SmallMatrix.MultiplyTransposed(executor, left, rightRows), nearest);
    }

    /// <summary>Uᵀ · max(0, U·M), without storing the clipped factor.</summary>
    private readonly struct OverlapJob(Executor executor, MatrixView<T> u, MatrixView<T> rotation) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End && !executor.ShouldAbandon(); row += Executor.RowBlock)
            {
                MatrixView<T> block = u.Slice(row, Math.Min(Executor.RowBlock, piece.End - row));
                MatrixView<T> clipped = new((T*)piece.Scratch, block.Rows, u.Columns);
                T* entries = clipped.Data;
                OuterKernel<TVector, T>.Multiply(block, rotation, entries, accumulate: false);
                Runs<TVector, T>.Combine<On>(entries, T.One, entries, T.Zero, entries, (nint)clipped.Length);
                Runs<TVector, T>.AddGram(executor, block, clipped, piece.Totals, clipped.Row(Executor.RowBlock));
            }
        }
    }
}
