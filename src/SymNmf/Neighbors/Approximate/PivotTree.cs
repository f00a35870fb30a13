namespace SymNmf.Neighbors;

/// <summary>
/// Sorts points into small cells. Each cell that is too large draws up to 32 of its points as pivots, and splits by
/// the nearest pivot. That needs nothing but keys, and reads the points a few times where halving would read them
/// a dozen times.
/// </summary>
/// <param name="run">The search.</param>
/// <param name="measure">The keys.</param>
/// <param name="order">The points, which are reordered so that each cell is a run.</param>
/// <param name="count">The number of points.</param>
internal sealed unsafe class PivotTree(SearchRun run, PairMeasure measure, int* order, int count)
{
    /// <summary>The parent of a pivot of the first split.</summary>
    public const int Root = -1;

    private const int PieceRows = 256;

    // Points can be placed so that every split peels off only a few. From this level on, cells are dealt out blindly.
    private const int BlindLevel = 24;

    /// <summary>
    /// Returns where each cell starts, and then the count. If <paramref name="parents"/> is given, each point gets the
    /// last pivot that it chose before it became a pivot itself, which makes a tree of the points.
    /// </summary>
    public List<int> Split(int largestCell, RandomKey random, int[]? parents = null)
    {
        Check.That(largestCell >= 4 && (parents is null || parents.Length >= count));
        using Arena.Scope scope = run.Arena.Open();
        byte* choices = run.Arena.Allocate<byte>(count), startsCell = run.Arena.AllocateZeroed<byte>(count);
        byte* wasPivot = run.Arena.AllocateZeroed<byte>(parents?.Length ?? 0);
        int* spare = run.Arena.Allocate<int>(count);
        var state = new State(choices, startsCell, spare, parents, wasPivot);
        for (int place = 0; parents != null && place < count; place++)
            parents[order[place]] = Root;
        List<Cell> cells = count > largestCell ? [new(0, count, largestCell)] : [];
        for (int level = 0; cells.Count > 0; level++)
        {
            Choose(cells, state, random.Derive(level), level >= BlindLevel);
            List<Cell> parts = cells;
            run.Pass(parts.Count, 1, 8.0 * parts[0].Count, (in piece) => Sort(parts[piece.Start], state));
            cells = [];
            foreach (Cell cell in parts)
            {
                for (int start = cell.Start, end; start < cell.End; start = end)
                {
                    end = CellEnd(startsCell, start, cell.End);
                    if (end - start > largestCell)
                        cells.Add(new(start, end, largestCell));
                }
            }
        }

        List<int> starts = [0];
        while (starts[^1] < count)
            starts.Add(CellEnd(startsCell, starts[^1], count));
        return starts;
    }

    private static int CellEnd(byte* startsCell, int start, int end)
    {
        int offset = new ReadOnlySpan<byte>(startsCell + start + 1, end - start - 1).IndexOf((byte)1);
        return offset < 0 ? end : start + 1 + offset;
    }

    /// <summary>
    /// The least key. Copies, and documents that share no term with any pivot, spread evenly over their ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Nearest(float* keys, int pivots, RandomKey random)
    {
        float least = keys[0];
        for (int pivot = 1; pivot < pivots; pivot++)
            least = float.MinNative(least, keys[pivot]);
        uint ties = CandidateLists.Passing<On>(keys, least) & (uint.MaxValue >> (32 - pivots));
        for (ulong skipped = ((random.Value >> 32) * (ulong)BitOperations.PopCount(ties)) >> 32; skipped > 0; skipped--)
            ties &= ties - 1;
        return BitOperations.TrailingZeroCount(ties);
    }

    private void Choose(List<Cell> cells, State state, RandomKey random, bool isBlind)
    {
        List<(Cell Cell, int Start)> pieces = [];
        foreach (Cell cell in cells)
        {
            for (int place = cell.Start; place < cell.Start + cell.Pivots; place++)
            {
                int drawn = place + (int)(random.Uniform(place) * (cell.End - place));
                (order[place], order[drawn]) = (order[drawn], order[place]);
                if (state.Parents != null)
                    state.WasPivot[order[place]] = 1;
            }

            for (long start = cell.Start; start < cell.End; start += PieceRows)
                pieces.Add((cell, (int)start));
        }

        run.Pass(pieces.Count, 1, PieceRows * PairMeasure.Width * measure.PairWork, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            (Cell cell, int start) = pieces[piece.Start];
            int rows = Math.Min(PieceRows, cell.End - start);
            float* keys = (float*)(piece.Scratch + measure.ScratchBytes);
            int* pivots = stackalloc int[PairMeasure.Width];
            new ReadOnlySpan<int>(order + cell.Start, cell.Pivots).CopyTo(new(pivots, cell.Pivots));
            if (!isBlind)
                measure.Measure(order + start, rows, pivots, cell.Pivots, keys, piece.Scratch);
            for (int place = start; place < start + rows; place++, keys += PairMeasure.Width)
            {
                int choice = isBlind ? place % cell.Pivots : Nearest(keys, cell.Pivots, random.Derive(~(long)place));
                state.Choices[place] = (byte)choice;
                if (state.Parents != null && state.WasPivot[order[place]] == 0)
                    state.Parents[order[place]] = pivots[choice];
            }
        }, measure.ScratchBytes + PairMeasure.KeyBytes(PieceRows));
    }

    [MethodImpl(Jit.Hot)]
    private void Sort(Cell cell, State state)
    {
        Span<int> places = stackalloc int[PairMeasure.Width];
        places.Clear();
        for (int place = cell.Start; place < cell.End; place++)
            places[state.Choices[place]]++;
        for (int pivot = 0, start = cell.Start; pivot < cell.Pivots && start < cell.End; pivot++)
        {
            state.StartsCell[start] = 1;
            (places[pivot], start) = (start, start + places[pivot]);
        }

        for (int place = cell.Start; place < cell.End; place++)
            state.Spare[places[state.Choices[place]]++] = order[place];
        new ReadOnlySpan<int>(state.Spare + cell.Start, cell.Count).CopyTo(new(order + cell.Start, cell.Count));
    }

    private readonly struct Cell(int start, int end, int largest)
    {
        public int Start => start;

        public int End => end;

        public int Count => end - start;

        /// <summary>Enough for parts of half the largest size, in whole tiles of four.</summary>
        public int Pivots { get; } = (int)Math.Min((2L * (end - start) / largest + 3) & -4, PairMeasure.Width);
    }

    /// <summary>Parents and WasPivot go by point, and the rest by place in the order.</summary>
    private readonly struct State(byte* choices, byte* startsCell, int* spare, int[]? parents, byte* wasPivot)
    {
        public readonly byte* Choices = choices;
        public readonly byte* StartsCell = startsCell;
        public readonly int* Spare = spare;
        public readonly int[]? Parents = parents;
        public readonly byte* WasPivot = wasPivot;
    }
}
