using SymNmf.Communities;

namespace SymNmf.Anchored;

/// <summary>
/// One HALS half-step on sparse factors: F from O, with G = OᵀO + (α + μ)I and Y = XO + αO + μH₀. Since G ≥ 0, an
/// entry of F whose entry of Y is zero ends at zero. So a row looks only at the columns of its own and its
/// neighbours' rows. If the width is k and nothing is dropped, the result is that of the dense half-step.
/// </summary>
internal unsafe struct SparseHalfStep<T> : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>X, with its scales.</summary>
    public CsrView<T> X;
    public int MostLinks;
    public SparseFactor<T> Fixed;
    public SparseFactor<T> Updated;

    /// <summary>Of <see cref="Fixed"/>.</summary>
    public SparseGram Gram;

    /// <summary>The one column of each row of H₀, or −1 for a row that stays zero, and its value.</summary>
    public int* AnchorColumns;
    public T* AnchorValues;
    public double Alpha;
    public double Mu;

    /// <summary>A column that cannot reach this share of the row's most promising one is dropped.</summary>
    public double Negligible;

    private bool updates;

    private readonly long MostColumns => ColumnsAround(MostLinks);

    /// <summary>Gives ⟨XO, O⟩, and if <paramref name="update"/> is set, the rows of F whose label changed.</summary>
    public (double Product, long Relabelled) Run(Executor executor, bool update)
    {
        Check.That(Fixed.Rows == X.Rows && Updated.Rows == X.Rows && Fixed.Width == Updated.Width);
        Check.That(X.Scales != null && Fixed.Row(0) != Updated.Row(0));
        updates = update;
        double* totals = stackalloc double[2];
        long scratchBytes = (Fixed.Width + 1L) * sizeof(Candidate) + Tally.Bytes(MostColumns);
        executor.ForRows<T, SparseHalfStep<T>>(this, X.Rows, 8 * (X.EntriesPerRow + 16), scratchBytes, new(totals, 2));
        return (totals[0], (long)totals[1]);
    }

    [MethodImpl(Jit.Hot)]
    public readonly void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        const int LinksAhead = 24;
        int width = Fixed.Width;
        var candidates = (Candidate*)piece.Scratch;
        var tally = new Tally((byte*)(candidates + width + 1), MostColumns);
        int* neighbors = X.Indices;
        T* weights = X.Values;
        SparseFactor<T>.Entry* rows = Fixed.Row(0);
        long lastFetched = X.Entries - LinksAhead;
        double product = 0, relabelled = 0;
        for (int row = piece.Start; row < piece.End; row++)
        {
            if (AnchorColumns[row] < 0)
                continue;
            long start = X.Start(row), end = X.Start(row + 1);
            tally.Begin(ColumnsAround(end - start));
            for (long link = start; link < end; link++)
            {
                if (link < lastFetched)
                    Prefetch.ToFirstLevel(rows + (long)neighbors[link + LinksAhead] * width);
                if (neighbors[link] == row)
                    continue;
                SparseFactor<T>.Entry* entry = rows + (long)neighbors[link] * width, last = entry + width;
                double weight = weights == null ? 1 : Precision<T>.ToDouble(weights[link]);
                for (; entry < last && entry->Column >= 0; entry++)
                    tally.Add(entry->Column, weight * Precision<T>.ToDouble(entry->Value));
            }

            // The tally holds the row of Y divided by the row's scale.
            double unscale = Fixed.Unscale(row);
            SparseFactor<T>.Entry* own = Fixed.Row(row), old = Updated.Row(row);
            for (int place = 0; place < width && own[place].Column >= 0; place++)
            {
                double value = Precision<T>.ToDouble(own[place].Value);
                product += value * tally.WeightOf(own[place].Column);
                tally.Add(own[place].Column, Alpha * value * unscale * unscale);
            }

            tally.Add(AnchorColumns[row], Mu * Precision<T>.ToDouble(AnchorValues[row]) * unscale);
            for (int place = 0; Negligible == 0 && place < width && old[place].Column >= 0; place++)
                tally.Add(old[place].Column, 0);
            int count = 0;
            for (int seen = 0; seen < tally.Count; seen++)
            {
                int column = tally.Take(seen, out double target);
                count = Offer(candidates, count, column, target);
            }

            if (updates)
                relabelled += Update(row, candidates, count) ? 1 : 0;
        }

        piece.Totals[0] = product;
        piece.Totals[1] = relabelled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly long ColumnsAround(long links) => Math.Min((links + 2) * Fixed.Width + 1, Fixed.Columns);

    /// <summary>Keeps the columns of the largest y/G[j, j], which bounds the entry from above, best first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Offer(Candidate* candidates, int count, int column, double target)
    {
        double inverse = 1 / double.MaxNative(Gram.Diagonal[column] + Alpha + Mu, 1e-300), reach = target * inverse;
        int place = count;
        for (; place > 0 && candidates[place - 1].Reach < reach; place--)
            candidates[place] = candidates[place - 1];
        candidates[place] = new() { Column = column, Reach = reach, InverseDiagonal = inverse };
        return Math.Min(count + 1, Fixed.Width);
    }

    /// <summary>The sweep of one row. It returns whether the label changed.</summary>
    [MethodImpl(Jit.Hot)]
    private readonly bool Update(int row, Candidate* candidates, int count)
    {
        while (count > 1 && candidates[count - 1].Reach < Negligible * candidates[0].Reach)
            count--;

        // Stored values are entries times the scale, and reaches are entries over it.
        double scale = Precision<T>.ToDouble(X.Scales[row]), squaredScale = scale * scale;
        var strongest = new SparseFactor<T>.Entry(candidates->Column, Precision<T>.From(candidates->Reach * squaredScale));
        SparseFactor<T>.Entry* entries = Updated.Row(row);
        int before = Updated.Label(row), kept = 0;
        if (count > 1)
        {
            Sweep(entries, candidates, count, squaredScale);
            for (int index = 0; index < count; index++)
            {
                entries[kept] = new(candidates[index].Column, Precision<T>.From(candidates[index].Value));
                kept += entries[kept].Value > T.Zero ? 1 : 0;
            }
        }

        // Old values of later columns can push every column to zero in one sweep. An anchored row keeps a label.
        if (kept == 0 && (count == 1 || Mu > 0) && strongest.Value > T.Zero)
            entries[kept++] = strongest;
        for (; kept < Updated.Width; kept++)
            entries[kept] = SparseFactor<T>.Entry.Unused;
        return Updated.Label(row) != before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Sweep(SparseFactor<T>.Entry* old, Candidate* candidates, int count, double squaredScale)
    {
        for (int index = 0; index < count; index++)
        {
            Candidate candidate = candidates[index];
            for (int place = 0; place < Updated.Width; place++)
                candidate.Value += old[place].Column == candidate.Column ? Precision<T>.ToDouble(old[place].Value) : 0;
            int sorted = index;
            for (; sorted > 0 && candidates[sorted - 1].Column > candidate.Column; sorted--)
                candidates[sorted] = candidates[sorted - 1];
            candidates[sorted] = candidate;
        }

        for (Candidate* candidate = candidates; candidate < candidates + count; candidate++)
        {
            double overlap = 0;
            for (Candidate* other = candidates; other < candidates + count; other++)
            {
                if (other != candidate && other->Value > 0)
                    overlap += other->Value * Gram[candidate->Column, other->Column];
            }

            double value = candidate->Reach * squaredScale - overlap * candidate->InverseDiagonal;
            candidate->Value = double.MaxNative(value, 0);
        }
    }

    private struct Candidate
    {
        public int Column;
        public double Reach;
        public double InverseDiagonal;
        public double Value;
    }
}
