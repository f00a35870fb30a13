namespace SymNmf.Neighbors;

/// <summary>
/// Squared distances between small sets of points, in single precision. Under cosines the points are unit vectors.
/// A pair has the same key to the bit, in either order and in any block. Rounding may make it a little negative.
/// </summary>
internal abstract unsafe class PairMeasure
{
    /// <summary>The most columns of a block, and the distance between its rows of keys.</summary>
    public const int Width = CandidateLists.Group;

    /// <summary>The size of the keys of so many rows.</summary>
    public static long KeyBytes(int rows) => (long)rows * Width * sizeof(float);

    /// <summary>The multiply-adds of one pair.</summary>
    public abstract double PairWork { get; }

    /// <summary>The size of a thread's scratch, a multiple of 64. It must be zeros, and is left so.</summary>
    public virtual long ScratchBytes => 0;

    /// <summary>The least key of this point that is right to about one part in a hundred.</summary>
    public abstract float Resolution(int point);

    /// <summary>
    /// Sets keys[row · <see cref="Width"/> + column]. If the columns are the first of the rows, in the same memory,
    /// only the keys below the diagonal are sure to be set. All of each row of keys may be written to.
    /// </summary>
    public abstract void Measure(int* rows, int rowCount, int* columns, int columnCount, float* keys, byte* scratch);
}
