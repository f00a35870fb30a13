using Entry = SymNmf.Neighbors.SharedTerms.Entry;

namespace SymNmf.Neighbors;

/// <summary>
/// Offers every pair of sparse points, once, with a lower bound on half its squared distance: βᵢ + βⱼ − xᵢ·xⱼ, where
/// the bias β is a little under ‖x‖²/2. All earlier points pass by one tile of points at a time, whose sums stay in the
/// first-level cache. The tile holds the common terms as dense columns, and the rest as an inverted index.
/// </summary>
internal readonly unsafe struct SparseScreen
{
    private const int LargestTile = 2048;

    // So many points share each strip of the dense columns while it is in the cache.
    private const int Batch = 32;

    // The dense columns are stored in strips of this many points, which is a whole number of register tiles.
    private const int Strip = 128;

    private readonly SharedTerms terms;
    private readonly CandidateLists lists;
    private readonly int first;
    private readonly int end;
    private readonly int keyStride;
    private readonly float* biases;
    private readonly float* strips;
    private readonly float* batchKeys;
    private readonly long* starts;
    private readonly Entry* postings;

    private SparseScreen(SharedTerms terms, CandidateLists lists, int first, int tile, byte* scratch)
    {
        (this.terms, this.lists, this.first) = (terms, lists, first);
        end = (int)Math.Min((long)first + tile, terms.Points.Count);
        keyStride = KeyStride(tile);
        biases = (float*)scratch;
        strips = biases + tile;
        batchKeys = strips + tile * terms.Common;
        starts = (long*)(batchKeys + Batch * keyStride);
        postings = (Entry*)(starts + terms.Count + 1);
        new Span<float>(biases, tile).Fill(float.PositiveInfinity);
        new Span<float>(strips, tile * terms.Common + Batch * keyStride).Clear();
        Load();
    }

    /// <summary>What the constructor lays out.</summary>
    private static long ScratchBytes(SharedTerms terms, int tile)
    {
        SparsePoints points = terms.Points;
        long mostEntries = 0;
        for (long start = 0; start < points.Count; start += tile)
        {
            long stop = Math.Min(start + tile, points.Count);
            mostEntries = Math.Max(mostEntries, points.Starts[stop] - points.Starts[start]);
        }

        long floats = tile * (terms.Common + 1L) + Batch * KeyStride(tile);
        return floats * sizeof(float) + (terms.Count + 1L) * sizeof(long) + mostEntries * sizeof(Entry);
    }

    // The spare line keeps the rows of keys off the same cache sets.
    private static int KeyStride(int tile) => tile + 16;

    /// <summary>A tile is one thread's, since most offers go to its lists. The longest tasks start first.</summary>
    public static void Run(SearchRun run, SparsePoints points, CandidateLists lists, double until)
    {
        using Arena.Scope scope = run.Arena.Open();
        var terms = new SharedTerms(run, points);
        int tile = Math.Clamp(points.Count / 8, 4 * Strip, LargestTile) & -Strip;
        int tiles = (int)((points.Count + (tile - 1L)) / tile);
        double pairs = (double)points.Count * points.Count / 2;
        long done = 0;
        run.Pass(tiles, 1, pairs / tiles, (in piece) =>
        {
            var screen = new SparseScreen(terms, lists, (tiles - piece.End) * tile, tile, piece.Scratch);

            // Downwards, so that the tile's own pairs come first and give its lists their bounds.
            for (int to = screen.end; to > 0 && !run.Executor.ShouldAbandon(); to -= Batch)
            {
                screen.Sweep(Math.Max(to - Batch, 0), to, run.Executor.UsesWideVectors);
                double share = Interlocked.Add(ref done, Batch * (screen.end - screen.first)) / pairs;
                if (piece.Worker == 0)
                    run.Report(until * Math.Min(share, 1));
            }
        }, ScratchBytes(terms, tile));
    }

    [MethodImpl(Jit.Hot)]
    private void Sweep(int from, int to, bool isWide)
    {
        Check.That(to - from <= Batch && to <= end);
        if (isWide)
            StartWithCommon<Wide<float>>(from, to);
        else
            StartWithCommon<Portable<float>>(from, to);
        for (int point = from; point < to; point++)
        {
            float* keys = batchKeys + (point - from) * keyStride;
            SubtractRare(point, keys);
            Offer(point, keys);
        }
    }

    /// <summary>
    /// Each step of a sum errs by at most ε(βᵢ + βⱼ), and the last term covers products that underflow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Bias(int point)
    {
        double shrink = 1 - 2 * (terms[point]->Length + 16.0) * Precision<float>.Epsilon;
        bool canJoin = terms.Points.HasDirection(point);
        return canJoin ? (float)(shrink * terms[point]->Squares / 2 - 1e-30) : float.PositiveInfinity;
    }

    [MethodImpl(Jit.Hot)]
    private void Load()
    {
        new Span<long>(starts, terms.Count + 1).Clear();
        for (int point = first; point < end; point++)
        {
            SharedTerms.Row* row = terms[point];
            biases[point - first] = Bias(point);
            float* lane = strips + (point - first) / Strip * Strip * terms.Common + (point - first) % Strip;
            for (int entry = 0; entry < row->Common; entry++)
                lane[row->Entries[entry].Index * Strip] = row->Entries[entry].Value;
            for (int entry = row->Common; entry < row->Length; entry++)
                starts[row->Entries[entry].Index]++;
        }

        for (int term = 0; term < terms.Count; term++)
            starts[term + 1] += starts[term];
        for (int point = first; point < end; point++)
        {
            SharedTerms.Row* row = terms[point];
            for (int entry = row->Common; entry < row->Length; entry++)
                postings[--starts[row->Entries[entry].Index]] = new(point - first, row->Entries[entry].Value);
        }
    }

    /// <summary>Offers the pairs of one point with the points of the tile that come after it.</summary>
    [MethodImpl(Jit.Hot)]
    private void Offer(int point, float* keys)
    {
        int from = Math.Max(point + 1 - first, 0);
        float* bounds = lists.Bounds + first;
        uint after = uint.MaxValue << (from % CandidateLists.Group);
        for (int lane = from & -CandidateLists.Group; lane < end - first; lane += CandidateLists.Group)
        {
            // Which of two tied candidates is kept makes no difference to the true neighbours.
            uint forPoint = CandidateLists.Passing<Off>(keys + lane, lists.Bounds[point]) & after;
            uint forTile = CandidateLists.Passing<Off>(keys + lane, bounds + lane) & after;
            after = uint.MaxValue;
            if ((forPoint | forTile) == 0)
                continue;
            for (; forPoint != 0; forPoint &= forPoint - 1)
            {
                int other = lane + BitOperations.TrailingZeroCount(forPoint);
                lists.Offer<Off>(point, keys[other], first + other);
            }

            for (; forTile != 0; forTile &= forTile - 1)
            {
                int other = lane + BitOperations.TrailingZeroCount(forTile);
                lists.Offer<Off>(first + other, keys[other], point);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void StartWithCommon<TVector>(int from, int to) where TVector : unmanaged, IVector<TVector, float>
    {
        float* own = stackalloc float[Batch];
        for (int point = from; point < to; point++)
            own[point - from] = Bias(point);
        for (int lane = Math.Max(from - first, 0) & -Strip; lane < end - first; lane += 8 * TVector.Count)
        {
            float* strip = strips + lane / Strip * Strip * terms.Common + lane % Strip;
            for (int index = 0; index < to - from; index++)
            {
                SharedTerms.Row* row = terms[from + index];
                Octet<TVector> sums = default;
                for (Entry* entry = row->Entries, last = entry + row->Common; entry < last; entry++)
                    sums.AddProducts(TVector.Create(entry->Value), strip + entry->Index * Strip);
                sums.SubtractFrom(TVector.Create(own[index]), biases + lane, batchKeys + index * keyStride + lane);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SubtractRare(int point, float* keys)
    {
        SharedTerms.Row* row = terms[point];
        for (int entry = row->Common; entry < row->Length; entry++)
            Prefetch.ToFirstLevel(this.starts + row->Entries[entry].Index);
        Entry* postings = this.postings;
        long* starts = this.starts;
        for (Entry* entry = row->Entries + row->Common, last = row->Entries + row->Length; entry < last; entry++)
        {
            float weight = -entry->Value;
            if (entry + 4 < last)
            {
                Entry* coming = postings + starts[entry[4].Index];
                for (int line = 0; line < 4; line++)
                    Prefetch.ToFirstLevel(coming + 8 * line);
            }

            Entry* posting = postings + starts[entry->Index], stop = postings + starts[entry->Index + 1];

            // A term's points are distinct, so four can be read before any is written.
            for (; posting + 4 <= stop; posting += 4)
            {
                nuint a = (uint)posting[0].Index, b = (uint)posting[1].Index;
                nuint c = (uint)posting[2].Index, d = (uint)posting[3].Index;
                float keyA = float.MultiplyAddEstimate(weight, posting[0].Value, keys[a]);
                float keyB = float.MultiplyAddEstimate(weight, posting[1].Value, keys[b]);
                float keyC = float.MultiplyAddEstimate(weight, posting[2].Value, keys[c]);
                float keyD = float.MultiplyAddEstimate(weight, posting[3].Value, keys[d]);
                keys[a] = keyA;
                keys[b] = keyB;
                keys[c] = keyC;
                keys[d] = keyD;
            }

            for (; posting < stop; posting++)
                keys[(uint)posting->Index] += weight * posting->Value;
        }
    }

    /// <summary>Eight registers of sums, which is enough to hide the latency of a multiply-add.</summary>
    private struct Octet<TVector> where TVector : unmanaged, IVector<TVector, float>
    {
        private TVector sum0, sum1, sum2, sum3, sum4, sum5, sum6, sum7;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddProducts(TVector weight, float* values)
        {
            sum0 = TVector.MultiplyAdd(weight, TVector.Load(values), sum0);
            sum1 = TVector.MultiplyAdd(weight, TVector.Load(values + TVector.Count), sum1);
            sum2 = TVector.MultiplyAdd(weight, TVector.Load(values + 2 * TVector.Count), sum2);
            sum3 = TVector.MultiplyAdd(weight, TVector.Load(values + 3 * TVector.Count), sum3);
            sum4 = TVector.MultiplyAdd(weight, TVector.Load(values + 4 * TVector.Count), sum4);
            sum5 = TVector.MultiplyAdd(weight, TVector.Load(values + 5 * TVector.Count), sum5);
            sum6 = TVector.MultiplyAdd(weight, TVector.Load(values + 6 * TVector.Count), sum6);
            sum7 = TVector.MultiplyAdd(weight, TVector.Load(values + 7 * TVector.Count), sum7);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void SubtractFrom(TVector own, float* others, float* keys)
        {
            TVector.Store(keys, own + TVector.Load(others) - sum0);
            TVector.Store(keys + TVector.Count, own + TVector.Load(others + TVector.Count) - sum1);
            TVector.Store(keys + 2 * TVector.Count, own + TVector.Load(others + 2 * TVector.Count) - sum2);
            TVector.Store(keys + 3 * TVector.Count, own + TVector.Load(others + 3 * TVector.Count) - sum3);
            TVector.Store(keys + 4 * TVector.Count, own + TVector.Load(others + 4 * TVector.Count) - sum4);
            TVector.Store(keys + 5 * TVector.Count, own + TVector.Load(others + 5 * TVector.Count) - sum5);
            TVector.Store(keys + 6 * TVector.Count, own + TVector.Load(others + 6 * TVector.Count) - sum6);
            TVector.Store(keys + 7 * TVector.Count, own + TVector.Load(others + 7 * TVector.Count) - sum7);
        }
    }
}
