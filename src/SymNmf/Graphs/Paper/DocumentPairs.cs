using System.Runtime.Intrinsics;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>The squared norm of the part of T that the rare terms make, those of rank −1. It forms each row left of the diagonal in turn.</summary>
internal readonly unsafe struct DocumentPairs<T>(HypergraphOperator<T> x, int* ranks) : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Lookahead = 32;
    private const int ListsAhead = 3;
    private const int Group = 8;

    // After the sums come a vector of zeros, which the squaring may run into, and a spare place for each lane of a group.
    private const int SparePlaces = Panels.MostLanes + Group;

    public static double SquaredNorm(Executor executor, HypergraphOperator<T> x, int* ranks)
    {
        double total;
        long scratchBytes = (x.ByTerm.Rows + 1L + ListsAhead) * sizeof(Visit) + ((long)x.Size + SparePlaces) * sizeof(T);
        executor.ForRows<T, DocumentPairs<T>>(new(x, ranks), x.Size, 100 * x.ByDocument.EntriesPerRow + x.Size, scratchBytes, new(&total, 1));
        return total;
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        var visits = (Visit*)piece.Scratch;
        var sums = (T*)(visits + x.ByTerm.Rows + 1 + ListsAhead);
        new MatrixView<T>(sums, 1, x.Size + SparePlaces).Clear();

        // The longest rows go first, so that the threads finish together.
        for (int document = x.Size - 1 - piece.Start; document >= x.Size - piece.End; document--)
        {
            double diagonal = AddTerms(document, sums, visits, ListRareTerms(document, visits)), scale = Precision<T>.ToDouble(x.Scales[document]);
            *piece.Totals += scale * scale * (SquareAndClear<TVector>(sums, document) / 2 + scale * diagonal * (scale * diagonal));
        }
    }

    /// <summary>Σ (aᵥ · sumᵥ)², moved to double every 2,048 places to bound the rounding of single precision.</summary>
    [MethodImpl(Jit.Hot)]
    private double SquareAndClear<TVector>(T* sums, int count) where TVector : unmanaged, IVector<TVector, T>
    {
        T* scales = x.Scales;
        double total = 0;
        for (nint other = 0; other < count;)
        {
            TVector even = default, odd = default;
            for (nint end = Math.Min(other + 2048, count); other < end; other += TVector.Count)
            {
                TVector entries = TVector.Load(sums + other) * TVector.Load(scales + other);
                TVector.Store(sums + other, default);
                (even, odd) = (odd, TVector.MultiplyAdd(entries, entries, even));
            }

            total += Precision<T>.ToDouble(TVector.Sum(even + odd));
        }

        return total;
    }

    [MethodImpl(Jit.Hot)]
    private Visit* ListRareTerms(int document, Visit* end)
    {
        int* terms = x.ByDocument.Indices, termRanks = ranks;
        long* starts = x.ByTerm.Starts;
        T* weights = x.ByDocument.Values;
        for (long entry = x.ByDocument.Starts[document], last = x.ByDocument.Starts[document + 1L]; entry < last; entry++)
        {
            end->Start = starts[terms[entry]];
            end->Weight = weights[entry];
            end += termRanks[terms[entry]] >>> 31;
        }

        return end;
    }

    /// <summary>Adds up fᵤₑ + fᵥₑ for each earlier document v, and returns Σₑ fᵤₑ.</summary>
    [MethodImpl(Jit.Hot)]
    private double AddTerms(int document, T* sums, Visit* visit, Visit* end)
    {
        int* documents = x.ByTerm.Indices, lastGroup = stackalloc int[Group];
        T* values = x.ByTerm.Values;
        Vector256<int> own = Vector256.Create(document), spares = Vector256.Create(x.Size + Panels.MostLanes) + Vector256<int>.Indices;
        double total = 0;
        for (; visit < end; visit++)
        {
            // The lists are short and far apart, so the processor alone would wait at the start of each. A stale start is only fetched.
            long ahead = visit[ListsAhead].Start, start = visit->Start;
            Fetch(documents + ahead, values + ahead);
            Fetch(documents + ahead + 16, values + ahead + 16);
            T weight = visit->Weight;
            total += Precision<T>.ToDouble(weight);

            // The document is itself in the list, which ends the loop.
            int* others = documents + start;
            T* theirs = values + start;
            uint found;
            for (; (found = Vector256.Equals(Vector256.Load(others), own).ExtractMostSignificantBits()) == 0; others += Group, theirs += Group)
            {
                Prefetch.ToFirstLevel(others + Lookahead);
                Prefetch.ToFirstLevel(theirs + Lookahead);
                AddFour(others, theirs, weight, sums);
                AddFour(others + 4, theirs + 4, weight, sums);
            }

            // The lanes from the document on go to the spare places, which costs less than a second loop's mispredicted end.
            Vector256<int> isEarlier = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(BitOperations.TrailingZeroCount(found)));
            Vector256.ConditionalSelect(isEarlier, Vector256.Load(others), spares).Store(lastGroup);
            AddFour(lastGroup, theirs, weight, sums);
            AddFour(lastGroup + 4, theirs + 4, weight, sums);
        }

        return total;
    }

    /// <summary>Requests 16 entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fetch(int* indices, T* values)
    {
        Prefetch.ToFirstLevel(indices);
        Prefetch.ToFirstLevel(values);
        Prefetch.ToFirstLevel(values + 8);
    }

    /// <summary>The places differ, so all four loads can go before the stores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFour(int* others, T* values, T own, T* sums)
    {
        nuint first = (uint)others[0], second = (uint)others[1], third = (uint)others[2], fourth = (uint)others[3];
        T firstSum = own + values[0] + sums[first], secondSum = own + values[1] + sums[second];
        T thirdSum = own + values[2] + sums[third], fourthSum = own + values[3] + sums[fourth];
        sums[first] = firstSum;
        sums[second] = secondSum;
        sums[third] = thirdSum;
        sums[fourth] = fourthSum;
    }

    /// <summary>Where a term's documents start, and its weight in the document at hand.</summary>
    private struct Visit
    {
        public long Start;
        public T Weight;
    }
}
