using System.Runtime.Intrinsics;

namespace SymNmf.Runtime;

/// <summary>
/// What the size of a workspace depends on besides the problem. Each routine that takes memory from the arena has a
/// twin, whose name ends in Bytes, that bounds what it takes at once. A twin may leave out short vectors.
/// </summary>
/// <param name="Threads">The threads that are to have scratch.</param>
/// <param name="IsNative">Whether a native library serves all that it can.</param>
internal readonly record struct Sizing(int Threads, bool IsNative)
{
    public static int Lanes<T>() where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? Vector512<T>.Count : Vector<T>.Count;

    public static double Block<T>(double rows, double columns) where T : unmanaged =>
        rows * columns * Unsafe.SizeOf<T>() + 256;

    /// <summary>A square matrix of doubles.</summary>
    public static double Square(double order) => Block<double>(order, order);

    /// <summary>What the twins leave out: short vectors, small scratch and the totals of scalar reductions.</summary>
    public double Sundries(int rows, int width) => Executor.JobBytes(Threads, rows, 1 << 14, 8) + 1024.0 * (width + 16);
}
