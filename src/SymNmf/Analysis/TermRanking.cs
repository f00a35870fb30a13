using SymNmf.Graphs;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Analysis;

/// <summary>Keeps each cluster's heaviest terms in one pass over the terms, without a clusters × terms table.</summary>
internal static unsafe class TermRanking
{
    [MethodImpl(Jit.Hot)]
    public static WeightedTerm[][] Rank<T>(Computation computation, TermWeights<T> weights, ReadOnlySpan<int> labels, int[] sizes, int count)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        SparseRows<T> byTerm = weights.ByTerm;
        var best = new NeighborLists(sizes.Length, Math.Clamp(byTerm.Rows, 1, count), 0);
        double[] sums = new double[sizes.Length + 1];
        for (int term = 0; term < byTerm.Rows; term++)
        {
            computation.ThrowIfCancelled();
            for (long entry = byTerm.Starts[term]; entry < byTerm.Starts[term + 1L]; entry++)
                sums[labels[byTerm.Indices[entry]] + 1] += Precision<T>.ToDouble(byTerm.Values[entry]);
            for (long entry = byTerm.Starts[term]; entry < byTerm.Starts[term + 1L]; entry++)
            {
                int cluster = labels[byTerm.Indices[entry]];
                if (cluster >= 0 && sums[cluster + 1] > 0)
                    best.Offer(cluster, new(-sums[cluster + 1] / sizes[cluster], weights.Terms.Kept[term]));
                sums[cluster + 1] = 0;
            }
        }

        GC.KeepAlive(byTerm);
        return [.. sizes.Select((_, cluster) => best[cluster].ToArray().Where(term => term.Index >= 0).Select(term => new WeightedTerm { Column = term.Index, Weight = -term.Key }).ToArray())];
    }
}
