using SymNmf.Runtime;

namespace SymNmf.Perf.Workloads;

/// <summary>
/// A dense similarity matrix with equal, shuffled blocks. Entry (i, j) is wᵢwⱼ · 3u², halved between blocks, where w is
/// uniform on (½, 1½) and u on (0, 1). The noise 3u² has mean 1 and full rank. Every storage holds the same matrix.
/// </summary>
internal static class PlantedDense
{
    public static Labelled<LargeArray<T>> Create<T>(int size, int blocks, SymmetricStorage storage, int seed = 0) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(seed);
        int[] labels = [.. Enumerable.Range(0, size).Select(vertex => vertex % blocks)];
        random.Shuffle(labels);
        double[] weights = [.. labels.Select(_ => 0.5 + random.NextDouble())];
        RandomKey key = new RandomKey(0x64656E7365).Derive(seed);
        var values = new LargeArray<T>(storage is SymmetricStorage.PackedLower or SymmetricStorage.PackedUpper ? size * (size + 1L) / 2 : (long)size * size);
        Parallel.For(0, size, row =>
        {
            (long start, int firstColumn, int count) = Locate(storage, size, row);
            Span<T> entries = values.AsSpan(start, count);
            for (int column = firstColumn; column < firstColumn + count; column++)
            {
                double noise = key.Uniform((long)Math.Max(row, column) * size + Math.Min(row, column));
                entries[column - firstColumn] = T.CreateTruncating(weights[row] * weights[column] * (labels[row] == labels[column] ? 3 : 1.5) * noise * noise);
            }
        });
        return new(values, labels);
    }

    public static Labelled<SymmetricOperator<T>> CreateOperator<T>(int size, int blocks, SymmetricStorage storage = SymmetricStorage.Full, int seed = 0)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (LargeArray<T> values, int[] labels) = Create<T>(size, blocks, storage, seed);
        return new(DenseSymmetric.FromValues<T>(values, size, storage), labels);
    }

    private static (long Start, int FirstColumn, int Count) Locate(SymmetricStorage storage, int size, int row) => storage switch
    {
        SymmetricStorage.Full => ((long)row * size, 0, size),
        SymmetricStorage.Lower => ((long)row * size, 0, row + 1),
        SymmetricStorage.Upper => ((long)row * size + row, row, size - row),
        SymmetricStorage.PackedLower => (row * (row + 1L) / 2, 0, row + 1),
        SymmetricStorage.PackedUpper => ((long)row * size - row * (row - 1L) / 2, row, size - row),
        _ => throw new ArgumentOutOfRangeException(nameof(storage)),
    };
}
