using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>A rank read off the leading eigenvalues: k well-separated clusters put a gap after the k-th.</summary>
public sealed class RankSuggestion
{
    private const double EigenTolerance = 1e-3;

    internal RankSuggestion(double[] eigenvalues)
    {
        Eigenvalues = eigenvalues;

        // Only positive eigenvalues can be clusters. The first gap is left out, since every connected graph has one.
        double widest = 0, runnerUp = 0;
        Rank = 1;
        for (int rank = 2; rank < eigenvalues.Length && eigenvalues[rank - 1] > 1e-5 * eigenvalues[0]; rank++)
        {
            double gap = eigenvalues[rank - 1] - Math.Max(0, eigenvalues[rank]);
            runnerUp = Math.Max(runnerUp, Math.Min(gap, widest));
            if (gap > widest)
                (widest, Rank) = (gap, rank);
        }

        HasClearGap = Rank > 1 && widest >= 2 * runnerUp && widest >= 0.1 * eigenvalues[Rank - 1];
    }

    /// <summary>The rank with the widest gap after it. It is 1 only if no second eigenvalue is positive.</summary>
    public int Rank { get; }

    /// <summary>Whether that gap is twice any other and a tenth of the eigenvalue above it. If not, treat <see cref="Rank"/> as a guess.</summary>
    public bool HasClearGap { get; }

    /// <summary>The leading eigenvalues, descending. They are loose estimates, from below.</summary>
    public IReadOnlyList<double> Eigenvalues { get; }

    internal static unsafe RankSuggestion Find<T>(Backend<T> backend, IOperator<T> x, int maxRank, long seed, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Executor executor = backend.Executor;
        Arena arena = executor.Arena;
        int size = executor.TotalRows(x.Rows), count = (int)Math.Min(maxRank + 1L, size);
        OptionChecks.RequireRank(count, size, "vertices");
        int width = BlockEigensolver.Width(count, size, sizeof(T));
        Shape<T> shape = Shape<T>.Of(backend, x, x, count).Serial;
        arena.HeldBytes = x.Traits.StoredBytes;
        EigenMethod method = BlockEigensolver.Prefer(x.Traits, count);
        if (Bytes(executor, shape, method, width) > arena.Room)
            method = EigenMethod.Chebyshev;
        const string Advice = "Lower the largest rank to consider.";
        arena.Require(Bytes(executor, shape, method, width), "Suggesting a rank", Advice, ErrorCause.RankSearchMemory);

        executor.Interruption.Arm(null, cancellationToken);
        MatrixSummary summary = x.Prepare(backend);
        if (executor.IsInterrupted)
            throw new OperationCanceledException(cancellationToken);
        OptionChecks.RequireUsable<T>(summary);
        double* values = arena.Allocate<double>(width);
        MatrixView<T> vectors = arena.Matrix<T>(x.Rows, width);
        RandomKey key = RandomKey.For(seed, RandomPurpose.Eigensolver);
        BlockEigensolver.Solve(backend, x, summary, method, count, EigenTolerance, key, vectors, values);
        return executor.IsInterrupted
            ? throw new OperationCanceledException(cancellationToken)
            : new(new Span<double>(values, count).ToArray());
    }

    /// <summary>The need of the neediest process, so that all choose and refuse together.</summary>
    private static unsafe double Bytes<T>(Executor executor, in Shape<T> shape, EigenMethod method, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double bytes = shape.Total(shape.Block(width) + BlockEigensolver.Bytes(shape, method, width), width);
        executor.Ranks?.Max(&bytes, 1);
        return bytes;
    }
}
