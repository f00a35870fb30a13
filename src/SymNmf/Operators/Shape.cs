using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>A problem, as far as the choice of a method and its memory depend on it.</summary>
/// <param name="X">The matrix.</param>
/// <param name="Transposed">Its transpose, which for a symmetric matrix is the same object.</param>
/// <param name="Size">The smaller side of the whole matrix.</param>
/// <param name="Rank">k.</param>
/// <param name="Sizing">The threads and the backend.</param>
internal readonly record struct Shape<T>(IOperator<T> X, IOperator<T> Transposed, int Size, int Rank, Sizing Sizing)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool IsSymmetric => X == Transposed;

    /// <summary>Whether other processes hold some of the rows.</summary>
    public bool IsDistributed { get; init; }

    public int Longest => Math.Max(X.Rows, Transposed.Rows);

    /// <summary>The same on one thread, by which all choices and refusals go.</summary>
    public Shape<T> Serial => this with { Sizing = Sizing with { Threads = 1 } };

    public static Shape<T> Of(Backend<T> backend, IOperator<T> x, IOperator<T> transposed, int rank)
    {
        Executor executor = backend.Executor;
        int size = Math.Min(executor.TotalRows(x.Rows), executor.TotalRows(transposed.Rows));
        return new(x, transposed, size, rank, backend.Sizing) { IsDistributed = executor.Ranks is not null };
    }

    /// <summary>The bytes of a block as long as the longer side.</summary>
    public double Block(int width) => Sizing.Block<T>(Longest, width);

    /// <summary>The workspace of a pass over such a block.</summary>
    public double Pass(int width) => Tall<T>.Bytes(Sizing, Longest, width);

    /// <summary>The workspace of a product with either side.</summary>
    public double Product(int width, ProductKind kind = ProductKind.Exact)
    {
        double bytes = X.ProductBytes(Sizing, width, kind);
        return IsSymmetric ? bytes : Math.Max(bytes, Transposed.ProductBytes(Sizing, width, kind));
    }

    /// <summary>All that a computation takes that first prepares the matrix, and then needs so many bytes.</summary>
    public double Total(double bytes, int widest) =>
        Math.Max(X.PrepareBytes(Sizing), bytes) + Sizing.Sundries(Longest, widest);
}
