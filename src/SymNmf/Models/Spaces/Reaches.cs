using SymNmf.Graphs;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Models;

/// <summary>
/// How far from its nearest known point a new one may lie. A known point's radius is the distance to its last
/// neighbour. The reach is as far beyond the large radii as they are beyond the median, twice over, and a tenth more.
/// So it is wide where densities vary, and narrow in many dimensions, where all distances are alike.
/// </summary>
internal static class Reaches<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Sampled = 2048;
    private const int LeastPerCluster = 16;
    private const double Large = 0.995;
    private const double MostConfused = 0.03;

    /// <summary>The reach of each cluster: that of all points, or its own if it is more diffuse.</summary>
    public static double[] Find(
        Job<T> job, PointIndex index, StoredMatrix<T> points, Voters voters, int clusters, int neighbors)
    {
        int[] sample = Sample(voters, clusters);
        (double[] radii, int[] firsts) = Query(job, index, points, sample, neighbors);
        if (!index.IsCosine)
            RequireToldApart(voters, sample, firsts);
        double common = Of(radii.Where((_, place) => sample[place] % Step(voters) == 0));

        // Where every point has many copies, only the spread of the whole tells what is far.
        if (common == 0)
            common = index.IsCosine ? 1 : ColumnSpread<T>.Deviations(job, points).Aggregate(0.0, double.Hypot);
        ILookup<int, double> byCluster = sample.Zip(radii)
            .ToLookup(pair => voters.Label(pair.First), pair => pair.Second);
        return [.. Enumerable.Range(0, clusters).Select(cluster => Math.Max(common, Of(byCluster[cluster])))];
    }

    /// <summary>A point's nearest is itself, unless the index has rounded it to the same place as another.</summary>
    private static void RequireToldApart(Voters voters, int[] sample, int[] firsts)
    {
        int confused = sample.Zip(firsts).Count(pair => voters.Label(pair.First) != voters.Label(pair.Second));
        if (confused <= MostConfused * sample.Length)
            return;
        throw new ArgumentException(
            "A model holds its points in single precision, which cannot tell these clusters apart: the gaps between "
            + "them are under 1e-7 of the largest values. Subtract the offset of such a column, as from a time, or "
            + "cluster far-apart groups one by one.");
    }

    private static double Of(IEnumerable<double> radii)
    {
        double[] sorted = [.. radii.Where(radius => radius > 0).Order()];
        if (sorted.Length == 0)
            return 0;
        double large = sorted[(int)(Large * (sorted.Length - 1))], median = sorted[(sorted.Length - 1) / 2];
        return Math.Min(1.1 * large + 2 * (large - median), double.MaxValue);
    }

    private static int Step(Voters voters) => (voters.Count - 1) / Sampled + 1;

    /// <summary>Evenly spaced points, and the first few of every cluster.</summary>
    private static int[] Sample(Voters voters, int clusters)
    {
        int step = Step(voters);
        int[] taken = new int[clusters];
        List<int> sample = [];
        for (int voter = 0; voter < voters.Count; voter++)
        {
            if (voters.Label(voter) is >= 0 and int label && (taken[label]++ < LeastPerCluster || voter % step == 0))
                sample.Add(voter);
        }

        return [.. sample];
    }

    private static (double[] Radii, int[] Firsts) Query(
        Job<T> job, PointIndex index, StoredMatrix<T> points, int[] sample, int neighbors)
    {
        (double[] radii, int[] firsts) = (new double[sample.Length], new int[sample.Length]);
        job.Compute().ForRows(sample.Length, 1e5, (in piece) =>
        {
            // The first that is found is the point itself.
            QueryScratch scratch = index.CreateScratch(neighbors + 1);
            (int[] found, double[] distances) = (new int[neighbors + 1], new double[neighbors + 1]);
            for (int place = piece.Start; place < piece.End; place++)
            {
                ReadOnlySpan<int> columns = TableRows<T>.Columns(points, sample[place]);
                ReadOnlySpan<T> values = points is CsrMatrix<T> { IsPattern: true }
                    ? Enumerable.Repeat(T.One, columns.Length).ToArray()
                    : TableRows<T>.Values(points, sample[place]);
                int count = points is CsrMatrix<T>
                    ? index.Query(columns, values, scratch, found, distances)
                    : index.Query(values, scratch, found, distances);
                (radii[place], firsts[place]) = count == 0 ? (0, sample[place]) : (distances[count - 1], found[0]);
            }
        });
        return (radii, firsts);
    }
}
