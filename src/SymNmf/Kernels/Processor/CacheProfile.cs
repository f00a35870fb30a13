namespace SymNmf;

/// <summary>
/// The data caches of one core, and the block sizes that the kernels derive from them. They change the speed and never
/// the order of a sum, so results have the same bits whatever is detected.
/// </summary>
public sealed class CacheProfile
{
    /// <summary>
    /// A smaller L2 is taken to be this large. Memory estimates assume it, so that they hold on any machine.
    /// </summary>
    internal const int LeastSecondLevelBytes = 256 << 10;

    /// <summary>Null stands for a size that could not be found.</summary>
    internal CacheProfile(long? firstLevelBytes, long? secondLevelBytes)
    {
        IsDetected = firstLevelBytes > 0 && secondLevelBytes > 0;
        FirstLevelBytes = firstLevelBytes > 0 ? firstLevelBytes.Value : 32 << 10;
        SecondLevelBytes = secondLevelBytes > 0 ? secondLevelBytes.Value : 512 << 10;

        // A larger L2 is shared by several cores.
        int first = (int)Math.Clamp(FirstLevelBytes, 8 << 10, 128 << 10);
        int second = (int)Math.Clamp(SecondLevelBytes, LeastSecondLevelBytes, 2 << 20);

        // A piece of a strip and the next, which is being fetched, leave a quarter of L2 to the panels.
        int withinSecond = second / 4 * 3 / (2 * Strip<double>.MostRows * sizeof(double));

        // With 16 registers a pass does half as much for each byte of its two panels, so they must come from L1.
        int withinFirst = first / 2 / (2 * Vector<byte>.Count);
        bool hasManyRegisters = SimdSupport.VectorBits == 512 || Portable<double>.HasManyRegisters;
        DenseRunLength = (hasManyRegisters ? withinSecond : Math.Min(withinFirst, withinSecond)) & -16;
        SparsePrefetchBytes = second / 2;
        SparsePaddingBytes = second;
    }

    /// <summary>The profile of the processor that runs this process.</summary>
    public static CacheProfile Current { get; internal set; } = CacheDetection.Detect();

    /// <summary>Whether the processor or the system gave both sizes. If not, 32 KB and 512 KB are assumed.</summary>
    public bool IsDetected { get; }

    /// <summary>The size of the first-level data cache.</summary>
    public long FirstLevelBytes { get; }

    /// <summary>The size of the second-level cache.</summary>
    public long SecondLevelBytes { get; }

    /// <summary>
    /// The most columns of a dense matrix that a product works through before it turns to the next rows.
    /// </summary>
    public int DenseRunLength { get; internal init; }

    /// <summary>The size of a factor above which a sparse product prefetches its rows.</summary>
    public long SparsePrefetchBytes { get; }

    /// <summary>The size of a factor above which a sparse product reads a copy that is padded to cache lines.</summary>
    public long SparsePaddingBytes { get; }
}
