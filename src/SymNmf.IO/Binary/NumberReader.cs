using System.Runtime.InteropServices;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Binary;

/// <summary>Reads an array of any stored type from front to back, as doubles.</summary>
/// <remarks>Whoever creates it has checked that the file is large enough to hold <paramref name="count"/> numbers.</remarks>
internal sealed class NumberReader(Stream stream, ElementType type, long count, ReadContext context)
{
    /// <summary>Deflate cannot shrink data by more than this factor.</summary>
    public const long MaxDeflateRatio = 1032;

    private const int Run = 8192;

    private readonly byte[] bytes = new byte[Math.Min(count, Run) * type.Size];
    private readonly double[] run = new double[Math.Min(count, Run)];
    private long unread = count;
    private int runStart;
    private int runEnd;
    private double? tooLarge;

    public long Count { get; } = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next()
    {
        if (runStart == runEnd)
            Refill();
        return run[runStart++];
    }

    /// <summary>The place of the first NaN or infinity, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstNotFinite<T>(ReadOnlySpan<T> values) where T : unmanaged, IFloatingPointIeee754<T>
    {
        int index = 0;
        var infinity = new Vector<T>(T.PositiveInfinity);
        while (index <= values.Length - Vector<T>.Count
            && Vector.LessThanAll(Vector.Abs(new Vector<T>(values[index..])), infinity))
        {
            index += Vector<T>.Count;
        }

        while (index < values.Length && T.IsFinite(values[index]))
            index++;
        return index < values.Length ? index : -1;
    }

    /// <summary>
    /// Fills the target, straight from the stream if it is of the stored type. Not after <see cref="Next"/>.
    /// </summary>
    public void Read<T>(Span<T> target) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (type == new ElementType('f', Unsafe.SizeOf<T>(), Swapped: false))
        {
            ReadStored(target);
            return;
        }

        for (; !target.IsEmpty; target = target[runEnd..], runStart = runEnd)
        {
            Refill(target.Length);
            Narrow(target[..runEnd]);
        }
    }

    /// <summary>
    /// A value from <see cref="Read"/> as the file has it, where narrowing may have made it infinite.
    /// </summary>
    public double Stored<T>(T value) where T : IFloatingPointIeee754<T> =>
        T.IsInfinity(value) && tooLarge is { } stored ? stored : double.CreateTruncating(value);

    /// <summary>Reads all the numbers as indices, whose range the caller checks.</summary>
    public LargeArray<int> ReadIndices()
    {
        if (type != new ElementType('i', sizeof(int), Swapped: false))
            return ReadIntegers<int>(Count, int.MinValue, int.MaxValue, "indices");
        LargeArray<int> indices = context.Allocate<int>(Count);
        for (long first = 0; first < Count; first += 1 << 16)
            ReadStored(indices.AsSpan(first, (int)Math.Min(1 << 16, Count - first)));
        return indices;
    }

    /// <summary>Reads whole numbers that lie within a range, such as indices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LargeArray<TIndex> ReadIntegers<TIndex>(long length, long lowest, long highest, string what) where TIndex : unmanaged, IBinaryInteger<TIndex>
    {
        if (length > Count)
            throw context.Damaged($"{length} {what} are needed but {Count} are stored");
        LargeArray<TIndex> integers = context.Allocate<TIndex>(length);
        for (long index = 0; index < length; index++)
        {
            double value = Next();
            if (!(value >= lowest && value <= highest && double.IsInteger(value)))
                throw Outside(what, value, index, lowest, highest);
            integers[index] = TIndex.CreateTruncating((long)value);
        }

        return integers;
    }

    private MatrixFileException Outside(string what, double value, long index, long lowest, long highest) =>
        context.Damaged(
        string.Create(CultureInfo.InvariantCulture,
            $"the {what} hold {value} at position {index}, outside {lowest} to {highest}"));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow<T>(Span<T> target) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (typeof(T) == typeof(double))
        {
            run.AsSpan(0, target.Length).CopyTo(MemoryMarshal.Cast<T, double>(target));
            return;
        }

        for (int index = 0; index < target.Length; index++)
            target[index] = T.CreateTruncating(run[index]);
        for (int index = FirstNotFinite<T>(target); index >= 0 && index < target.Length; index++)
            tooLarge ??= T.IsInfinity(target[index]) ? run[index] : null;
    }

    private void ReadStored<TStored>(Span<TStored> target) where TStored : unmanaged
    {
        // In pieces, so that a checksum finds them in the cache.
        const int Piece = 1 << 15;
        for (; !target.IsEmpty; target = target[Math.Min(Piece, target.Length)..])
            Fill(MemoryMarshal.AsBytes(target[..Math.Min(Piece, target.Length)]));
    }

    private void Refill(int most = Run)
    {
        (runStart, runEnd) = (0, (int)Math.Min(unread, Math.Min(most, Run)));
        Span<byte> stored = bytes.AsSpan(0, runEnd * type.Size);
        Fill(stored);
        type.Convert(stored, run);
    }

    private void Fill(Span<byte> stored)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        unread -= stored.Length / type.Size;
        if (stored.IsEmpty || unread < 0
            || stream.ReadAtLeast(stored, stored.Length, throwOnEndOfStream: false) < stored.Length)
        {
            throw context.Damaged("an array holds fewer numbers than its shape needs");
        }
    }
}
