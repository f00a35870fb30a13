namespace SymNmf.Factorization;

/// <summary>One half-step's worth of work on the rows of F, given G and the product.</summary>
internal unsafe struct FactorUpdate<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>F, updated in place.</summary>
    public MatrixView<T> Factor;

    /// <summary>The product XO, or an estimate of it.</summary>
    public MatrixView<T> Product;

    /// <summary>If not empty, the product in place of <see cref="Product"/>.</summary>
    public SortedSample<T> Unsummed;

    /// <summary>O, so that y = XO + αO. It is left empty when X is rectangular.</summary>
    public MatrixView<T> Fixed;
    public double Alpha;

    /// <summary>β in F ← max(0, F + β(F − F_old)), applied after the rule.</summary>
    public double Extrapolation;

    /// <summary>Whether to zero the product while it is in cache, ready for the next sampled one.</summary>
    public bool ClearsProduct;

    /// <summary>The totals, the rule's tables and the job, without any tile for <see cref="Unsummed"/>.</summary>
    public static double Bytes<TRule>(Sizing sizing, int rows, int rank) where TRule : struct, IUpdateRule<TRule, T>
    {
        double job = Executor.JobBytes(sizing.Threads, rows, Job<TRule>.ScratchBytes(rank), (long)rank * rank + 1);
        return Sizing.Square(rank) + 2 * Sizing.Block<T>(rank, rank) + job;
    }

    /// <summary>
    /// Updates F in one pass that also gives the new FᵀF and, as the return value, ⟨XO, O⟩. If interrupted, it leaves
    /// each row of F finite and nonnegative.
    /// </summary>
    public readonly double Run<TRule>(in RuleInputs inputs, MatrixView<double> factorGram)
        where TRule : struct, IUpdateRule<TRule, T>
    {
        int rank = Factor.Columns, cells = rank * rank;
        Check.Product(Factor.Rows, Factor.Rows, Product, Factor);
        Check.Product(Factor.Rows, Factor.Rows, Fixed.Data == null ? Product : Fixed, Factor);
        Check.Product(rank, rank, inputs.Gram, factorGram);
        Executor executor = inputs.Executor;
        if (executor.IsInterrupted)
            return 0;
        using Arena.Scope scope = executor.Arena.Open();
        TRule rule = TRule.Create(inputs);
        double* totals = executor.Arena.Allocate<double>(cells + 1);
        int tileRows = Unsummed.IsEmpty ? 0 : Unsummed.TileRows, blockRows = Math.Max(tileRows, Executor.RowBlock);
        long scratchBytes = (long)tileRows * rank * sizeof(T) + Job<TRule>.ScratchBytes(rank);
        double rowWork = rule.RowWork + rank * (rank + 24);
        var job = new Job<TRule>(executor, this, rule, tileRows);
        executor.ForRows<T, Job<TRule>>(job, Factor.Rows, rowWork, scratchBytes, new(totals, cells + 1), blockRows);
        new MatrixView<double>(totals, rank, rank).CopyTo(factorGram);
        return totals[cells];
    }

    private readonly struct Job<TRule>(Executor executor, FactorUpdate<T> update, TRule rule, int tileRows) : IJob<T>
        where TRule : struct, IUpdateRule<TRule, T>
    {
        // Past this rank a group of rows is long enough to poll before.
        private const int LargestUnpolledRank = 64;

        public static long ScratchBytes(int rank) =>
            3 * RowGroup.Bytes(rank) + GramBytes(rank) + TRule.ScratchBytes(rank) + 64;

        private static long GramBytes(int rank) => ((long)rank * rank * sizeof(T) + 63) & -64;

        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            MatrixView<T> factor = update.Factor;
            int rank = factor.Columns, groupRows = RowGroup<TVector, T>.Rows;
            long panelBytes = RowGroup.Bytes(rank);
            var tile = new MatrixView<T>((T*)piece.Scratch, tileRows, rank);
            var scratch = (byte*)tile.Row(tileRows);
            T* stage = (T*)scratch, f = (T*)(scratch + panelBytes), y = (T*)(scratch + 2 * panelBytes), gramScratch = (T*)(scratch + 3 * panelBytes);
            byte* ruleScratch = (byte*)gramScratch + GramBytes(rank);
            *(long*)ruleScratch = 0;
            for (int start = piece.Start; start < piece.End && !executor.ShouldAbandon(); start += Executor.RowBlock)
            {
                MatrixView<T> block = factor.Slice(start, Math.Min(Executor.RowBlock, piece.End - start));
                if (tileRows > 0 && start % tileRows == 0)
                    update.Unsummed.Sum<TVector>(start, tile);
                T* product = tileRows > 0 ? tile.Row(start % tileRows) : update.Product.Row(start);
                TVector cross = default;
                for (int row = start; row < start + block.Rows; row += groupRows, product += groupRows * rank)
                {
                    if (rank > LargestUnpolledRank && executor.ShouldAbandon())
                        return;
                    int count = Math.Min(groupRows, piece.End - row) * rank;
                    var upcoming = new UpcomingRows<T>(product + 2 * groupRows * rank, update.Fixed, factor, row + 2 * groupRows);
                    cross += StageTargets<TVector>(product, row, count, groupRows * rank, stage);
                    Transposition<TVector, T>.ToPanel(stage, groupRows, rank, y, groupRows);
                    RowGroup<TVector, T>.Load(factor, row, stage, f);
                    rule.Update<TVector>(f, y, ruleScratch, upcoming);
                    if (update.Extrapolation == 0 && Transposition<TVector, T>.IsTight(rank) && count == groupRows * rank)
                    {
                        Transposition<TVector, T>.FromPanel(f, groupRows, factor.Row(row), groupRows, rank);
                        continue;
                    }

                    Transposition<TVector, T>.FromPanel(f, groupRows, stage, groupRows, rank);
                    T beta = Precision<T>.From(update.Extrapolation);
                    Runs<TVector, T>.Combine<On>(factor.Row(row), T.One + beta, stage, -beta, factor.Row(row), count);
                }

                piece.Totals[rank * rank] += Precision<T>.ToDouble(TVector.Sum(cross));
                Runs<TVector, T>.AddGram(executor, block, block, piece.Totals, gramScratch);
            }
        }

        /// <summary>Writes y for one group, zero past <paramref name="count"/>, and returns the lanes of ⟨XO, O⟩.</summary>
        [MethodImpl(Jit.Hot)]
        private TVector StageTargets<TVector>(T* product, int row, int count, int capacity, T* stage) where TVector : unmanaged, IVector<TVector, T>
        {
            T* other = update.Fixed.Data == null ? null : update.Fixed.Row(row);
            TVector alpha = TVector.Create(Precision<T>.From(update.Alpha)), cross = default;
            bool clears = update.ClearsProduct && tileRows == 0;
            int index = 0;
            for (; index <= count - TVector.Count; index += TVector.Count)
            {
                TVector entries = TVector.Load(product + index), fixedEntries = other == null ? default : TVector.Load(other + index);
                cross = TVector.MultiplyAdd(entries, fixedEntries, cross);
                TVector.Store(stage + index, TVector.MultiplyAdd(alpha, fixedEntries, entries));
                if (clears)
                    TVector.Store(product + index, default);
            }

            for (; index < capacity; index += TVector.Count)
            {
                TVector mask = TVector.FirstLanes(count - index);
                TVector entries = TVector.LoadMasked(product + index, mask), fixedEntries = other == null ? default : TVector.LoadMasked(other + index, mask);
                cross = TVector.MultiplyAdd(entries, fixedEntries, cross);
                TVector.Store(stage + index, TVector.MultiplyAdd(alpha, fixedEntries, entries));
                if (clears)
                    TVector.StoreMasked(product + index, mask, default);
            }

            return cross;
        }
    }
}
