using System.Runtime.Intrinsics;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// ‖T‖² = ½ Σ (⟨Bₑ, B_g⟩⟨Fₑ, F_g⟩ + ⟨Fₑ, B_g⟩⟨Bₑ, F_g⟩) over all pairs of terms e and g, with the inner products taken
/// over documents and weighted by a². This sums the pairs in which a term is frequent, with the four products of a
/// pair in the lanes of one vector.
/// </summary>
internal sealed unsafe class TermPairs<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Group = 4;

    private readonly Computation computation;
    private readonly HypergraphOperator<T> x;
    private readonly int* ranks;
    private readonly int frequent;

    // Each document's frequent terms by ascending rank, padded to whole groups with ranks that no term has.
    // A rank is held as the byte offset of its products.
    private readonly long* starts;
    private readonly uint* terms;
    private readonly T* weights;

    /// <summary>The frequent terms have ranks that ascend from 0, and the others −1. Its arrays live in the arena's current scope.</summary>
    [MethodImpl(Jit.Hot)]
    public TermPairs(Computation computation, HypergraphOperator<T> x, int* ranks, int frequent)
    {
        (this.computation, this.x, this.frequent) = (computation, x, frequent);
        this.ranks = ranks;
        SparseRows<T> byTerm = x.ByTerm;

        // Counts go two places up, so that filling the rows moves each start into its final place.
        starts = computation.Arena.AllocateZeroed<long>(x.Size + 2L);
        for (int term = 0; term < byTerm.Rows; term++)
        {
            for (long entry = byTerm.Starts[term], end = ranks[term] < 0 ? 0 : byTerm.Starts[term + 1L]; entry < end; entry++)
                starts[byTerm.Indices[entry] + 2L]++;
        }

        for (long document = 2; document < x.Size + 2L; document++)
            starts[document] = starts[document - 1] + ((starts[document] + Group - 1) & -Group);
        terms = computation.Arena.Allocate<uint>(starts[x.Size + 1L]);
        weights = computation.Arena.Allocate<T>(starts[x.Size + 1L]);
        for (int term = 0; term < byTerm.Rows; term++)
        {
            for (long entry = byTerm.Starts[term], end = ranks[term] < 0 ? 0 : byTerm.Starts[term + 1L]; entry < end; entry++)
            {
                long place = starts[byTerm.Indices[entry] + 1L]++;
                terms[place] = Offset(ranks[term]);
                weights[place] = byTerm.Values[entry];
            }
        }

        for (long* end = starts + 1; end <= starts + x.Size; end++)
        {
            for (; *end % Group != 0; ++*end)
            {
                terms[*end] = Offset(frequent + (int)(*end % Group));
                weights[*end] = T.Zero;
            }
        }
    }

    public double Sum()
    {
        double total;
        computation.ForRows(x.ByTerm.Rows, 100 * x.ByTerm.EntriesPerRow + 4 * frequent, Add, (long)(frequent + Group) * sizeof(Vector256<double>), new(&total, 1));
        return total;
    }

    [MethodImpl(Jit.Hot)]
    private void Add(in Piece piece)
    {
        var products = (Vector256<double>*)piece.Scratch;
        new Span<Vector256<double>>(products, frequent + Group).Clear();
        for (int term = piece.Start; term < piece.End; term++)
        {
            // A pair stands for its mirror image too, so a frequent term meets only those up to itself.
            int rank = ranks[term];
            Accumulate(term, Offset(rank), (byte*)products);
            *piece.Totals += SumAndClear(products, rank < 0 ? frequent : rank) / 2;
            if (rank < 0)
                continue;
            *piece.Totals += Vector256.Sum(Pair(products + rank)) / 4;

            // The last group of a document may have run past the term.
            new Span<Vector256<double>>(products + rank, frequent - rank).Clear();
        }
    }

    [MethodImpl(Jit.Hot)]
    private static double SumAndClear(Vector256<double>* products, int count)
    {
        Vector256<double>* end = products + count;
        Vector512<double> low = default, high = default;
        for (; Vector512.IsHardwareAccelerated && products + 4 <= end; products += 4)
        {
            low += Pairs((Vector512<double>*)products);
            high += Pairs((Vector512<double>*)products + 1);
        }

        Vector256<double> even = default, odd = default;
        for (; products < end; products++)
            (even, odd) = (odd, even + Pair(products));
        return Vector512.Sum(low + high) + Vector256.Sum(even + odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Pairs(Vector512<double>* products)
    {
        Vector512<double> lanes = *products;
        *products = default;
        return lanes * Vector512.Shuffle(lanes, Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6));
    }

    /// <summary>Multiplies lanes 0 and 1, and lanes 2 and 3, giving each product twice; and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Pair(Vector256<double>* products)
    {
        Vector256<double> lanes = *products;
        *products = default;
        return lanes * Vector256.Shuffle(lanes, Vector256.Create(1L, 0, 3, 2));
    }

    [MethodImpl(Jit.Hot)]
    private void Accumulate(int term, uint lastOffset, byte* products)
    {
        SparseRows<T> byTerm = x.ByTerm;
        T* scales = x.Scales, allWeights = weights;
        long* listStarts = starts;
        uint* allTerms = terms;
        int* document = byTerm.Indices + byTerm.Starts[term];
        T* ownWeight = byTerm.Values + byTerm.Starts[term];
        for (int* end = byTerm.Indices + byTerm.Starts[term + 1L]; document < end; document++, ownWeight++)
        {
            // Past the last entry this reads zero padding.
            long ahead = listStarts[document[3]];
            Prefetch.ToFirstLevel(allTerms + ahead);
            Prefetch.ToFirstLevel(allTerms + ahead + 16);
            Prefetch.ToFirstLevel(allWeights + ahead);
            Prefetch.ToFirstLevel(allWeights + ahead + 8);
            Prefetch.ToFirstLevel(allWeights + ahead + 16);
            Prefetch.ToFirstLevel(allWeights + ahead + 24);

            Vector256<double> scale = Vector256.Create(Precision<T>.ToDouble(scales[*document])), mass = scale * scale, own = Vector256.Create(Precision<T>.ToDouble(*ownWeight));
            Vector256<double> constant = mass * Vector256.MultiplyAddEstimate(own, Vector256.Create(0.0, 0, 1, 0), Vector256.Create(1.0, 0, 0, 0));
            Vector256<double> slope = mass * Vector256.MultiplyAddEstimate(own, Vector256.Create(0.0, 1, 0, 0), Vector256.Create(0.0, 0, 0, 1));
            uint* others = allTerms + listStarts[*document], stop = allTerms + listStarts[*document + 1L];
            T* values = allWeights + listStarts[*document];
            for (; others < stop && *others <= lastOffset; others += Group, values += Group)
            {
                AddLanes(products, others[0], values, slope, constant);
                AddLanes(products, others[1], values + 1, slope, constant);
                AddLanes(products, others[2], values + 2, slope, constant);
                AddLanes(products, others[3], values + 3, slope, constant);
            }
        }
    }

    /// <summary>A rank of −1 comes out above all others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Offset(int rank) => (uint)(rank * sizeof(Vector256<double>));

    /// <summary>Adds one document's share of ⟨Bₑ, B_g⟩, ⟨Fₑ, F_g⟩, ⟨Fₑ, B_g⟩ and ⟨Bₑ, F_g⟩.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddLanes(byte* products, nuint offset, T* weight, Vector256<double> slope, Vector256<double> constant)
    {
        Vector256<double> sum = constant + Vector256.Load((double*)(products + offset));
        Vector256.MultiplyAddEstimate(Vector256.Create(Precision<T>.ToDouble(*weight)), slope, sum).Store((double*)(products + offset));
    }
}
