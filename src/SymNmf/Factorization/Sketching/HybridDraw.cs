using SymNmf.Backends;

namespace SymNmf.Factorization;

/// <summary>
/// One hybrid sample. Rows with pᵢ ≥ τ are taken with weight 1. The s_R remaining samples are drawn with replacement
/// from the rest, and a row drawn c times has weight c/(s_R·p̃ᵢ), which makes Σ wᵢ·f(i) unbiased for Σ f(i).
/// </summary>
internal unsafe struct HybridDraw<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int BlockRows = 2048;

    /// <summary>The distinct rows of this rank, ascending, and their weights. They lie in the caller's arena scope.</summary>
    public int* Rows;
    public T* Weights;
    public int Count;

    /// <summary>The share of the samples, and of the leverage mass, that was taken outright.</summary>
    public double DeterministicSampleShare;
    public double DeterministicMassShare;

    /// <summary>5% of the rows, but enough of them for a Gram matrix of this rank.</summary>
    public static int DefaultSamples(int rows, int rank) => (int)Math.Max((rows + 19L) / 20, Math.Min(rows, 20L * rank));

    /// <summary>What <see cref="ByLeverage"/> and <see cref="Gather"/> take together.</summary>
    public static double Bytes(Sizing sizing, int rows, int rank, int samples, double? tau)
    {
        // At most 1/τ rows are taken outright, and then at least one is drawn.
        double count = Math.Min(rows, Math.Max(samples, 1 / (tau ?? 1)) + 2);
        double blocks = ((double)rows / BlockRows + 1) * (sizeof(Block) + 64);
        double lists = Sizing.Block<double>(samples, 1) + (count + BlockRows) * (sizeof(int) + sizeof(T));
        return RowLeverage<T>.Bytes(sizing, rows, rank) + blocks + lists + Sizing.Block<T>(count, rank);
    }

    /// <summary>Draws rows of a factor by their leverage scores, given its Gram matrix.</summary>
    public static HybridDraw<T> ByLeverage(Backend<T> backend, MatrixView<T> factor, MatrixView<double> gram, int? samples, double? tau, RandomKey key)
    {
        T* scores = RowLeverage<T>.Allocate(backend.Arena, factor.Rows);
        double total = RowLeverage<T>.Compute(backend, factor, gram, scores);
        return Draw(backend.Executor, scores, factor.Rows, total, samples ?? DefaultSamples(backend.Executor.TotalRows(factor.Rows), factor.Columns), tau, key);
    }

    /// <summary>Draws from scores whose sum over all ranks is <paramref name="total"/>.</summary>
    public static HybridDraw<T> Draw(Executor executor, T* scores, int rows, double total, int samples, double? tau, RandomKey key)
    {
        Arena arena = executor.Arena;
        int blockCount = (int)(((long)rows + BlockRows - 1) / BlockRows);
        Block* blocks = arena.AllocateZeroed<Block>(blockCount);

        // "Above the cut" is pᵢ ≥ τ, and never holds for a zero score.
        T cut = T.Max(T.Zero, T.BitDecrement(Precision<T>.From(total * (tau ?? 1.0 / samples))));
        double* totals = stackalloc double[2];
        executor.ForTasks<T, TallyJob>(new(scores, rows, cut, blocks), blockCount, 8.0 * rows, 0, new(totals, 2));
        if (executor.IsInterrupted)
            return default;
        double taken = totals[0], restMass = totals[1], localMass = 0;
        for (int block = 0; block < blockCount; block++)
            localMass += blocks[block].Mass;

        // At least one draw, or the rows left over would be missing from the estimate altogether.
        int draws = restMass > 0 ? (int)Math.Max(samples - taken, 1) : 0;
        int localDraws = executor.Ranks is { } ranks ? ShareOfDraws(arena, ranks, localMass, draws, key.Uniform(-1)) : draws;
        double* positions = arena.Allocate<double>(localDraws + 1L);
        SortedUniforms(positions, localDraws, localMass, key.Derive(executor.Ranks?.Rank ?? 0));
        int slots = Assign(blocks, blockCount, positions, localDraws);

        var draw = new HybridDraw<T>
        {
            Rows = arena.Allocate<int>(slots),
            Weights = arena.Allocate<T>(slots),
            DeterministicSampleShare = taken / Math.Max(taken + draws, 1),
            DeterministicMassShare = total > 0 ? Math.Clamp(1 - restMass / total, 0, 1) : 0,
        };
        executor.ForTasks<T, PickJob>(new(scores, rows, cut, blocks, positions, restMass / Math.Max(draws, 1), draw), blockCount, 30.0 * rows);
        for (Block* block = blocks; block < blocks + blockCount; draw.Count += block->Picked, block++)
        {
            new Span<int>(draw.Rows + block->Slot, block->Picked).CopyTo(new(draw.Rows + draw.Count, block->Picked));
            new Span<T>(draw.Weights + block->Slot, block->Picked).CopyTo(new(draw.Weights + draw.Count, block->Picked));
        }

        return draw;
    }

    /// <summary>Gathers the rows wᵢoᵢ into the arena, and sets <paramref name="gram"/> to Σ wᵢoᵢoᵢᵀ.</summary>
    public readonly RowSample<T> Gather(Executor executor, MatrixView<T> factor, MatrixView<double> gram)
    {
        int rank = factor.Columns;
        var sample = new RowSample<T>(Rows, executor.Arena.Matrix<T>(Count, rank));
        Check.Sample(sample, factor.Rows);
        Check.Shape(gram, rank, rank);
        var job = new GatherJob(executor, factor, sample, Weights);
        long scratchBytes = (long)(Executor.RowBlock + rank) * rank * sizeof(T);
        executor.ForRows<T, GatherJob>(job, Count, rank * (rank + 32), scratchBytes, new(gram.Data, rank * rank));
        SmallMatrix.Symmetrize(executor, gram);
        return sample;
    }

    /// <summary>Splits the draws between ranks by systematic rounding, so that each expects exactly its share of the mass.</summary>
    private static int ShareOfDraws(Arena arena, RankGroup ranks, double localMass, int draws, double offset)
    {
        double* masses = arena.AllocateZeroed<double>(ranks.Size);
        masses[ranks.Rank] = localMass;
        ranks.Sum(masses, ranks.Size);
        double before = 0, all = 0;
        for (int rank = 0; rank < ranks.Size; all += masses[rank++])
            before = rank == ranks.Rank ? all : before;
        return localMass > 0 ? (int)((before + localMass) / all * draws + offset) - (int)(before / all * draws + offset) : 0;
    }

    /// <summary>Partial sums of exponential gaps are sorted uniform numbers, so the draws need no sort and no search.</summary>
    [MethodImpl(Jit.Hot)]
    private static void SortedUniforms(double* positions, int count, double length, RandomKey key)
    {
        // The arena leaves a spare vector after the last position.
        for (int index = 0; index < count + Vector<double>.Count; index++)
            positions[index] = key.Uniform(index);
        for (int index = 0; index <= count; index += Vector<double>.Count)
            Vector.Log(Vector.Load(positions + index)).Store(positions + index);
        double sum = 0;
        for (int index = 0; index <= count; index++)
            positions[index] = sum -= positions[index];
        SmallVectors.Scale(positions, length / sum, count);
    }

    /// <summary>Gives each block its draws and its room in the output. Returns the room needed.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Assign(Block* blocks, int blockCount, double* positions, int draws)
    {
        int slot = 0, next = 0;
        double mass = 0;
        for (Block* block = blocks; block < blocks + blockCount; block++)
        {
            (block->MassBefore, block->FirstDraw, block->Slot) = (mass, next, slot);
            mass += block->Mass;
            while (next < draws && positions[next] < mass)
                next++;
            block->EndDraw = next;
            slot += Math.Min(BlockRows, block->Taken + next - block->FirstDraw);
        }

        return slot;
    }

    private struct Block
    {
        public double Mass;
        public double MassBefore;
        public int Taken;
        public int FirstDraw;
        public int EndDraw;
        public int Slot;
        public int Picked;
    }

    private readonly struct TallyJob(T* scores, int rows, T cut, Block* blocks) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            TVector taken = default, mass = default, limit = TVector.Create(cut), one = TVector.Create(T.One);
            for (long row = (long)piece.Start * BlockRows, end = Math.Min(row + BlockRows, rows); row < end; row += TVector.Count)
            {
                TVector score = row + TVector.Count <= end ? TVector.Load(scores + row) : TVector.LoadMasked(scores + row, TVector.FirstLanes((int)(end - row)));
                TVector isTaken = TVector.GreaterThan(score, limit);
                taken += isTaken & one;
                mass += TVector.AndNot(score, isTaken);
            }

            piece.Totals[0] = blocks[piece.Start].Taken = (int)Precision<T>.ToDouble(TVector.Sum(taken));
            piece.Totals[1] = blocks[piece.Start].Mass = Precision<T>.ToDouble(TVector.Sum(mass));
        }
    }

    private readonly struct PickJob(T* scores, int rows, T cut, Block* blocks, double* positions, double massPerDraw, HybridDraw<T> draw) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            Block* block = blocks + piece.Start;
            int* picked = draw.Rows + block->Slot;
            T* weights = draw.Weights + block->Slot, source = scores;
            int count = 0, next = block->FirstDraw, endDraw = block->EndDraw;
            double mass = block->MassBefore, target = next < endDraw ? positions[next] : double.MaxValue;
            for (int row = piece.Start * BlockRows, end = (int)Math.Min((long)row + BlockRows, rows); row < end; row++)
            {
                T score = source[row];
                if (score > cut)
                {
                    picked[count] = row;
                    weights[count++] = T.One;
                    continue;
                }

                mass += Precision<T>.ToDouble(score);
                if (mass <= target)
                    continue;
                int first = next;
                while (next < endDraw && positions[next] < mass)
                    next++;
                target = next < endDraw ? positions[next] : double.MaxValue;
                picked[count] = row;
                weights[count++] = Precision<T>.From((next - first) * massPerDraw / Precision<T>.ToDouble(score));
            }

            block->Picked = count;
        }
    }

    private readonly struct GatherJob(Executor executor, MatrixView<T> factor, RowSample<T> sample, T* weights)
        : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            int rank = factor.Columns;
            for (int start = piece.Start; start < piece.End && !executor.ShouldAbandon(); start += Executor.RowBlock)
            {
                var plain = new MatrixView<T>((T*)piece.Scratch, Math.Min(Executor.RowBlock, piece.End - start), rank);
                for (int index = 0; index < plain.Rows; index++)
                {
                    T* ahead = factor.Row(sample.Rows[Math.Min(start + index + 16, sample.Count - 1)]), row = factor.Row(sample.Rows[start + index]);
                    Prefetch.ToFirstLevel(ahead);
                    Prefetch.ToFirstLevel(ahead + rank - 1);
                    Runs<TVector, T>.Scale(plain.Row(index), T.One, row, rank);
                    Runs<TVector, T>.Scale(sample.Weighted.Row(start + index), weights[start + index], row, rank);
                }

                MatrixView<T> weighted = sample.Weighted.Slice(start, plain.Rows);
                Runs<TVector, T>.AddGram(executor, plain, weighted, piece.Totals, plain.Row(Executor.RowBlock));
            }
        }
    }
}
