using System.Runtime.InteropServices;
using SymNmf.Partitions;

namespace SymNmf.Factorization;

/// <summary>
/// One HALS half-step on sparse factors: F from O, with G = OᵀO + (α + μ)I and Y = XO + αO + μH₀. Since G ≥ 0, an
/// entry of F whose entry of Y is zero ends at zero. So a row looks only at the columns of its own and its
/// neighbours' rows, and of those keeps the few most promising. Entries go as 1/√(the cluster's volume), so one stray
/// edge to a small cluster could outweigh many to a large one. A row's own cluster therefore caps its other entries.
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
    public Partition AnchorColumns;
    public Buffer<T> AnchorValues;
    public double Alpha;

    /// <summary>μ, for each column.</summary>
    public Buffer<double> Mu;

    /// <summary>A column that cannot reach this share of the row's most promising one is dropped.</summary>
    public double Negligible;

    private bool updates;

    // 1/G[j, j].
    private Buffer<double> inverses;

    /// <summary>Gives ⟨XO, O⟩, and changes F only if <paramref name="update"/> is set.</summary>
    public double Run(Executor executor, bool update)
    {
        Check.That(Fixed.Rows == X.Rows && Updated.Rows == X.Rows && Fixed.Width == Updated.Width);
        Check.That(X.Scales != null && Fixed.Row(0) != Updated.Row(0));
        using Arena.Scope scope = executor.Arena.Open();
        updates = update;
        inverses = executor.Arena.Take<double>(Fixed.Columns);
        for (int column = 0; column < Fixed.Columns; column++)
            inverses[column] = 1 / Math.Max(Gram.Diagonal[column] + Alpha + Mu[column], 1e-300);

        // A piece clears a sum for every column, so it has rows in proportion.
        int blockRows = Math.Max(Executor.RowBlock, Fixed.Columns / 8);
        double rowWork = 8 * (X.EntriesPerRow + 16);
        double product;
        executor.ForRows<T, SparseHalfStep<T>>(this, X.Rows, rowWork, ScratchBytes, new(&product, 1), blockRows);
        return product;
    }

    private readonly long MostCandidates => Fixed.Columns + 1L;

    private readonly long ScratchBytes => ((long)Fixed.Width + Fixed.Columns) * sizeof(double)
        + 2 * MostCandidates * sizeof(Candidate) + ((MostLinks + 2L) * Fixed.Width + 2) * sizeof(int);

    [MethodImpl(Jit.Hot), Precompiled]
    public readonly void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        // The sums are a row of Y over the row's scale. Those of unused places are never zero, and so never listed.
        int width = Fixed.Width;
        double* sums = (double*)piece.Scratch + width;
        Candidate* candidates = (Candidate*)(sums + Fixed.Columns), waiting = candidates + MostCandidates;
        int* listed = (int*)(waiting + MostCandidates);
        new Span<double>(sums - width, width).Fill(1);
        NativeMemory.Clear(sums, (nuint)Fixed.Columns * sizeof(double));

        double product = 0;
        int waitingRow = -1, waitingCount = 0;
        for (int row = piece.Start; row < piece.End; row++)
        {
            if (AnchorColumns[row] < 0)
                continue;
            int* end = Gather(row, sums, listed);
            double unscale = Fixed.Unscale(row), coupling = Alpha * unscale * unscale;
            SparseFactor<T>.Entry* own = Fixed.Row(row);
            for (int place = 0; place < width; place++)
            {
                product += Precision<T>.ToDouble(own[place].Value) * sums[own[place].Column];
                end = Add(sums, end, own + place, coupling);
            }

            var anchor = new SparseFactor<T>.Entry(AnchorColumns[row], AnchorValues[row]);
            end = Add(sums, end, &anchor, Mu[anchor.Column] * unscale);
            int count = Choose(sums, listed, end, anchor.Column, candidates);
            if (!updates)
                continue;

            // Each row is updated one row late, by when its entries of G have arrived.
            for (int upper = 1; Gram.IsLarge && upper < count; upper++)
            {
                for (int lower = 0; lower < upper; lower++)
                    Gram.Fetch(candidates[lower].Column, candidates[upper].Column);
            }

            if (waitingRow >= 0)
                Update(waitingRow, waiting, waitingCount);
            Candidate* free = waiting;
            waiting = candidates;
            candidates = free;
            (waitingRow, waitingCount) = (row, count);
        }

        if (waitingRow >= 0)
            Update(waitingRow, waiting, waitingCount);
        piece.Totals[0] = product;
    }

    /// <summary>
    /// Adds to a column's sum, and lists the column if that was zero. It returns the end of the list.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* Add(double* sums, int* end, SparseFactor<T>.Entry* entry, double weight)
    {
        int column = *end = entry->Column;
        end += ((long*)sums)[column] == 0 ? 1 : 0;
        sums[column] = double.MultiplyAddEstimate(weight, Precision<T>.ToDouble(entry->Value), sums[column]);
        return end;
    }

    [MethodImpl(Jit.Hot)]
    private readonly int* Gather(int row, double* sums, int* end)
    {
        const int LinksAhead = 24;
        int width = Fixed.Width;
        int* neighbors = X.Indices;
        T* weights = X.Values;
        SparseFactor<T>.Entry* rows = Fixed.Row(0);
        long link = X.Start(row), stop = X.Start(row + 1), ahead = stop + LinksAhead <= X.Entries ? LinksAhead : 0;
        Check.That(stop - link <= MostLinks);
        for (; link < stop; link++)
        {
            Prefetch.ToFirstLevel(rows + (long)neighbors[link + ahead] * width);
            if (neighbors[link] == row)
                continue;
            SparseFactor<T>.Entry* entry = rows + (long)neighbors[link] * width;
            double weight = weights == null ? 1 : Precision<T>.ToDouble(weights[link]);
            if (width == 4)
            {
                end = Add(sums, Add(sums, end, entry, weight), entry + 1, weight);
                end = Add(sums, Add(sums, end, entry + 2, weight), entry + 3, weight);
                continue;
            }

            for (int place = 0; place < width; place++)
                end = Add(sums, end, entry + place, weight);
        }

        return end;
    }

    /// <summary>
    /// Clears the sums, and keeps the row's own column and those of the largest y/G[j, j], which bounds an entry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Choose(double* sums, int* listed, int* end, int own, Candidate* candidates)
    {
        double largest = 0;
        for (int* column = listed; column < end; column++)
            largest = double.MaxNative(largest, sums[*column] * inverses[*column]);
        double least = Negligible * largest;
        (candidates->Column, candidates->Reach, sums[own]) = (own, sums[own] * inverses[own], 0);
        int count = 1;
        for (int* column = listed; column < end; column++)
        {
            double reach = sums[*column] * inverses[*column];
            sums[*column] = 0;
            (candidates[count].Column, candidates[count].Reach) = (*column, reach);
            count += reach > least ? 1 : 0;
        }

        if (count <= Fixed.Width)
            return count;
        for (int index = 2; index < count; index++)
        {
            Candidate candidate = candidates[index];
            int place = Math.Min(index, Fixed.Width);
            for (; place > 1 && candidates[place - 1].Reach < candidate.Reach; place--)
                candidates[place] = candidates[place - 1];
            candidates[place] = candidate;
        }

        return Fixed.Width;
    }

    /// <summary>The sweep of one row.</summary>
    [MethodImpl(Jit.Hot), Precompiled]
    private readonly void Update(int row, Candidate* candidates, int count)
    {
        // Stored values are entries times the scale, and reaches are entries over it. The square overflows for a
        // subnormal degree, and any finite factor keeps the order of such a row, which is too light to move others.
        double scale = Precision<T>.ToDouble(X.Scales[row]);
        double squaredScale = double.MinNative(scale * scale, double.MaxValue);
        SparseFactor<T>.Entry* entries = Updated.Row(row);
        int own = AnchorColumns[row], kept = 0;
        double led = candidates->Reach * squaredScale;
        if (count > 1)
            led = Sweep(entries, candidates, count, own, squaredScale);

        // Old values of other columns can push the row's own to zero in one sweep. It then starts afresh.
        if (!(Precision<T>.ToDouble(Precision<T>.From(led)) > 0))
            (candidates->Column, count, led) = (own, 1, Precision<T>.ToDouble(AnchorValues[row]) * scale);

        // Far enough below that rounding to single precision keeps the order.
        const double Below = 0.999;
        for (int index = 0; index < count; index++)
        {
            int column = candidates[index].Column;
            double value = column == own ? led : double.MinNative(candidates[index].Value, Below * led);
            entries[kept] = new(column, Precision<T>.From(value));
            kept += entries[kept].Wide > 0 ? 1 : 0;
        }

        for (; kept < Updated.Width; kept++)
            entries[kept] = SparseFactor<T>.Entry.Unused(kept);
    }

    /// <summary>Sorts the candidates by column and updates them in turn. It returns the value of the own one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Sweep(
        SparseFactor<T>.Entry* old, Candidate* candidates, int count, int own, double squaredScale)
    {
        for (int index = 0; index < count; index++)
        {
            Candidate candidate = candidates[index];
            (candidate.Value, candidate.Overlap) = (0, 0);
            for (int place = 0; place < Updated.Width; place++)
            {
                int matches = old[place].Column == candidate.Column ? 1 : 0;
                candidate.Value += matches * Precision<T>.ToDouble(old[place].Value);
            }

            int sorted = index;
            for (; sorted > 0 && candidates[sorted - 1].Column > candidate.Column; sorted--)
                candidates[sorted] = candidates[sorted - 1];
            candidates[sorted] = candidate;
        }

        // Each entry of G is looked up once: it weighs the old value of the later column, and the new one of the
        // earlier.
        double led = 0;
        for (int index = 0; index < count; index++)
        {
            Candidate* candidate = candidates + index;
            double overlap = candidate->Overlap;
            for (int later = index + 1; later < count; later++)
            {
                candidates[later].Pair = Gram[candidate->Column, candidates[later].Column];
                overlap += candidates[later].Pair * candidates[later].Value;
            }

            double value = candidate->Reach * squaredScale - overlap * inverses[candidate->Column];
            candidate->Value = double.MaxNative(value, 0);
            for (int later = index + 1; later < count; later++)
                candidates[later].Overlap += candidates[later].Pair * candidate->Value;
            led = candidate->Column == own ? candidate->Value : led;
        }

        return led;
    }

    private struct Candidate
    {
        public int Column;
        public double Reach;
        public double Value;

        // Σ G[j, l]·value[l] over the earlier columns l, and G[j, l] for the one being swept.
        public double Overlap;
        public double Pair;
    }
}
