using SymNmf.Backends;

namespace SymNmf.Hosting;

/// <summary>
/// Runs the kernels that the size of the real data chooses, and that made-up data may therefore miss.
/// </summary>
internal static unsafe class KernelShapes<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostSparseVectors = 6;

    /// <summary>A small problem stays on one thread, and a slightly larger one does not.</summary>
    public static void ShareWork(Executor executor) =>
        executor.ForTasks<T, TileJob>(new(default), executor.Threads, double.MaxValue);

    /// <summary>Every tile of the small products, which follow the numerical rank and the dimension.</summary>
    public static void RunEveryTile(Executor executor) =>
        executor.ForTasks<T, TileJob>(new(executor.Arena.ZeroMatrix<T>(32, 3 * executor.Lanes<T>())), 1, 0);

    /// <summary>Every width of the sparse product, which follows the dimension of points.</summary>
    public static void RunEveryWidth(Backend<T> backend, SymmetricOperator<T> sparse)
    {
        int lanes = backend.Executor.Lanes<T>();
        Arena arena = backend.Arena;
        sparse.Prepare(backend);
        for (int width = lanes; width <= MostSparseVectors * lanes; width += lanes)
            sparse.Apply(backend, arena.ZeroMatrix<T>(sparse.Size, width), arena.Matrix<T>(sparse.Size, width));
    }

    /// <summary>Without zeros to work on, it does nothing.</summary>
    private readonly struct TileJob(MatrixView<T> zeros) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int columns = TVector.Count; columns <= zeros.Columns; columns += TVector.Count)
            {
                for (int rows = 1; rows <= OuterKernel<TVector, T>.MaxRows; rows++)
                {
                    MatrixView<T> left = new(zeros.Row(0), rows, 1), right = new(zeros.Row(8), 1, columns);
                    OuterKernel<TVector, T>.Multiply(left, right, zeros.Row(16), accumulate: false);
                }
            }
        }
    }
}
