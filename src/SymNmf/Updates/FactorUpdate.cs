namespace SymNmf.Updates;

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

    /// <summary>Updates F in one pass that also gives the new FᵀF and, as the return value, ⟨XO, O⟩.</summary>
    public readonly double Run(Executor executor, UpdateRule rule, MatrixView<double> gram, int sweeps, double floor, MatrixView<double> factorGram)
    {
        using Arena.Scope scope = executor.Arena.Open();
        return rule switch
        {
            UpdateRule.Bpp => Run(executor, new PivotingRule<T>(executor.Arena, gram, floor), factorGram),
            UpdateRule.Mu => Run(executor, new MultiplicativeRule<T>(Tall<T>.Narrow(executor.Arena, gram), floor), factorGram),
            _ => Run(executor, new HalsRule<T>(executor.Arena, gram, sweeps, floor), factorGram),
        };
    }

    private readonly double Run<TRule>(Executor executor, TRule rule, MatrixView<double> factorGram) where TRule : struct, IUpdateRule<T>
    {
        int rank = Factor.Columns, cells = rank * rank;
        double* totals = executor.Arena.Allocate<double>(cells + 1);
        int tileRows = Unsummed.IsEmpty ? 0 : Unsummed.TileRows;
        long scratchBytes = (long)tileRows * rank * sizeof(T) + 3 * RowGroup.Bytes(rank) + Job<TRule>.GramBytes(rank) + rule.ScratchBytes + 64;
        executor.ForRows<T, Job<TRule>>(
            new(executor, this, rule, tileRows), Factor.Rows, rule.RowWork + rank * (rank + 24), scratchBytes, new(totals, cells + 1), Math.Max(tileRows, Executor.RowBlock));
        new MatrixView<double>(totals, rank, rank).CopyTo(factorGram);
        return totals[cells];
    }

    private readonly struct Job<TRule>(Executor executor, FactorUpdate<T> update, TRule rule, int tileRows) : IJob<T> where TRule : struct, IUpdateRule<T>
    {
        public static long GramBytes(int rank) => ((long)rank * rank * sizeof(T) + 63) & -64;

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
                Runs<TVector, T>.AddGram(block, block, piece.Totals, gramScratch);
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
