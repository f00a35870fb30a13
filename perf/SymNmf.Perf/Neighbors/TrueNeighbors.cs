using SymNmf.Neighbors;

namespace SymNmf.Perf.Neighbors;

/// <summary>
/// The Euclidean neighbours of an even sample of points or queries, by a plain loop over all the points.
/// </summary>
internal sealed class TrueNeighbors
{
    private const int Sampled = 256;

    private readonly int[] rows;
    private readonly PriorityQueue<int, float>[] nearest;
    private readonly bool areOwn;

    public TrueNeighbors(RowMajorMatrix<float> points, int count, RowMajorMatrix<float>? queries = null)
    {
        (Count, areOwn) = (count, queries is null);
        RowMajorMatrix<float> asked = queries ?? points;
        rows = [.. Enumerable.Range(0, Sampled).Select(index => (int)((long)index * asked.Rows / Sampled))];
        nearest = [.. rows.Select(_ => new PriorityQueue<int, float>())];
        Parallel.ForEach(Enumerable.Range(0, Sampled).Chunk(32), chunk =>
        {
            for (int other = 0; other < points.Rows; other++)
            {
                foreach (int index in chunk)
                {
                    if (areOwn && other == rows[index])
                        continue;
                    float nearness = -SquaredDistance(asked.Row(rows[index]), points.Row(other));
                    if (nearest[index].Count < count)
                        nearest[index].Enqueue(other, nearness);
                    else
                        nearest[index].EnqueueDequeue(other, nearness);
                }
            }
        });
    }

    public int Count { get; }

    public double Recall(NeighborTable table) => Recall(row => table[row].ToArray().Select(neighbor => neighbor.Index));

    /// <summary>
    /// The share of the true neighbours among the first that were found. A point itself does not count.
    /// </summary>
    public double Recall(Func<int, IEnumerable<int>> found) => rows.Zip(nearest, (row, truth) =>
    {
        IEnumerable<int> others = found(row).Where(other => !areOwn || other != row).Take(Count);
        return (double)others.Intersect(truth.UnorderedItems.Select(item => item.Element)).Count() / truth.Count;
    }).Average();

    public static float SquaredDistance(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        Vector<float> sums = default;
        int axis = 0;
        for (; axis <= first.Length - Vector<float>.Count; axis += Vector<float>.Count)
        {
            Vector<float> gap = Vector.Create(first[axis..]) - Vector.Create(second[axis..]);
            sums += gap * gap;
        }

        float sum = Vector.Sum(sums);
        for (; axis < first.Length; axis++)
            sum += (first[axis] - second[axis]) * (first[axis] - second[axis]);
        return sum;
    }
}
