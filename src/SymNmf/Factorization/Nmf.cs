using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>Standard nonnegative matrix factorization of a rectangular matrix, X ≈ WHᵀ with W, H ≥ 0.</summary>
public static unsafe class Nmf
{
    /// <summary>
    /// Factors a dense or sparse matrix with HALS, BPP or multiplicative updates, exactly or under the LAI or LvS
    /// sketch. A sparse matrix is copied once, into its transpose. Cancellation and the time limit return the factors so far.
    /// </summary>
    /// <exception cref="ArgumentException">The matrix is empty, zero or not finite, or the rank or an option does not suit it.</exception>
    /// <exception cref="InsufficientMemoryException">The solve would not fit in memory.</exception>
    public static NmfResult<T> Factorize<T>(StoredMatrix<T> x, int rank, SymNmfOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var forward = new RectangularOperator<T>(x);
        options ??= new();
        var parts = new Parts<T>(options, rank);
        using var backend = Backend<T>.Create(options);
        var engine = new Engine<T>(backend, parts, isReused: false);
        Plan plan = engine.MakePlan(forward, forward.Transposed, isWarm: false, ((long)x.Rows + x.Columns) * rank * sizeof(T));
        RowMajorMatrix<T> w = RowMajorMatrix<T>.Allocate(x.Rows, rank, out MatrixSpan<T> left), h = RowMajorMatrix<T>.Allocate(x.Columns, rank, out MatrixSpan<T> right);
        fixed (T* leftData = &left.First, rightData = &right.First)
        {
            var request = new SolveRequest<T>
            {
                X = forward,
                Transposed = forward.Transposed,
                W = new(leftData, x.Rows, rank),
                H = new(rightData, x.Columns, rank),
                MakesResult = true,
            };
            SolveSummary summary = engine.Solve(request, plan, cancellationToken);
            return new(w, h, summary, engine.History.ToArray());
        }
    }
}
