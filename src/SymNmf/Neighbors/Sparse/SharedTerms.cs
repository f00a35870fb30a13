namespace SymNmf.Neighbors;

/// <summary>
/// A single-precision copy of sparse points for their dot products. It drops the coordinates that only one point has,
/// and numbers the rest afresh as terms, the common ones first. Any two rows hold their shared terms in the same order.
/// </summary>
internal sealed unsafe class SharedTerms
{
    /// <summary>
    /// From one point in this many, a term is cheaper as a dense column than as a list of its points.
    /// </summary>
    public const int CommonShare = 24;

    // One strip of their dense columns should stay in the second-level cache.
    private const int MostCommon = 512;

    private readonly Row* rows;
    private readonly Entry* entries;

    /// <summary>It stays in the arena.</summary>
    public SharedTerms(SearchRun run, SparsePoints points)
    {
        Points = points;
        rows = run.Arena.Allocate<Row>(points.Count);
        entries = run.Arena.Allocate<Entry>(points.Entries);
        using Arena.Scope scope = run.Arena.Open();
        int* terms = run.Arena.Allocate<int>(points.Depth);
        (Common, Count) = Number(points, terms);
        run.Pass(points.Count, 512, points.KeyWork, (in piece) => Copy(piece.Start, piece.End, terms));
    }

    public SparsePoints Points { get; }

    /// <summary>The number of terms.</summary>
    public int Count { get; }

    /// <summary>The terms below this are the common ones.</summary>
    public int Common { get; }

    public Row* this[int point]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => rows + point;
    }

    [MethodImpl(Jit.Hot)]
    private static (int Common, int Count) Number(SparsePoints points, int* terms)
    {
        var frequencies = new ReadOnlySpan<int>(points.Frequencies, points.Depth);
        int least = Math.Max(points.Count / CommonShare, 2), common;
        while ((common = CountFrom(frequencies, least)) > MostCommon && least < points.Count)
            least = (int)Math.Min(least + least / 8L + 1, points.Count);
        common = Math.Min(common, MostCommon);
        int nextCommon = 0, next = common;
        for (int column = 0; column < frequencies.Length; column++)
        {
            bool isCommon = frequencies[column] >= least && nextCommon < common;
            terms[column] = isCommon ? nextCommon++ : frequencies[column] > 1 ? next++ : -1;
        }

        return (common, next);
    }

    [MethodImpl(Jit.Hot)]
    private static int CountFrom(ReadOnlySpan<int> frequencies, int least)
    {
        int count = 0;
        foreach (int frequency in frequencies)
            count += frequency >= least ? 1 : 0;
        return count;
    }

    [MethodImpl(Jit.Hot)]
    private void Copy(int start, int end, int* terms)
    {
        for (int point = start; point < end; point++)
        {
            long first = Points.Starts[point], last = Points.Starts[point + 1L];
            int common = 0;
            for (long entry = first; entry < last; entry++)
                common += (uint)terms[Points.Columns[entry]] < (uint)Common ? 1 : 0;
            int nextCommon = 0, next = common;
            for (long entry = first; entry < last; entry++)
            {
                int term = terms[Points.Columns[entry]];
                if (term >= 0)
                    entries[first + (term < Common ? nextCommon++ : next++)] = new(term, (float)Points.Values[entry]);
            }

            float squares = Points.IsCosine ? 1 : (float)Points.SquaredLength(point);
            rows[point] = new() { Entries = entries + first, Length = next, Common = common, Squares = squares };
        }
    }

    /// <summary>A term of a row, or a point of a term, with its value.</summary>
    public readonly record struct Entry(int Index, float Value);

    public struct Row
    {
        public Entry* Entries;
        public int Length;

        /// <summary>How many of the first entries are of common terms.</summary>
        public int Common;

        /// <summary>The squared length of the whole point.</summary>
        public float Squares;
    }
}
