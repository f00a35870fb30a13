using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Finds the small clumps that are worth a cluster for their distance. Such a clump lies several radii from the nearest
/// large one, and holds more scatter than one column of one cluster does, so that it gains more than halving one would.
/// </summary>
internal static class RemoteClumps<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // These bound the work: the rows that are drawn, and those of one large clump that are measured.
    private const int Drawn = 2048;
    private const int Measured = 32;

    /// <summary>The names of those among the clumps. A clump is large from so many items.</summary>
    public static HashSet<int> Find(
        Job<T> job, Recipe recipe, Draft<T> draft, PointSet points, DisjointSets clumps, double large)
    {
        Tuning tuning = recipe.Tuning;

        // A large clump is a piece already, unless it is too small to fill its own lists.
        double most = Math.Max(large, draft.Clumps?.ListLength + 1 ?? 0);
        int[] small = [.. clumps.Roots.Where(root =>
            clumps.Items(root) > tuning.HarmlessCopies && clumps.Items(root) < most && points.HasDirection(root))];
        if (small.Length == 0)
            return [];

        // The mean squared distance to a sample is that to its centre plus its squared radius.
        double Squared(int first, int second) => points.SquaredDistance(points.Key(first, second));
        double Mean(int row, int[] sample) => sample.Average(other => Squared(row, other));
        (int[] Sample, double Radius)[] hosts =
        [
            .. from row in TableRows<T>.Sample(clumps.Rows, Math.Min(Drawn, clumps.Rows), job.Key(RandomPurpose.Probe))
               where clumps.Items(clumps.Root(row)) >= large && points.HasDirection(row)
               group row by clumps.Root(row) into host
               let rows = host.ToArray()
               let sample = rows.Where((_, place) => place % ((rows.Length - 1) / Measured + 1) == 0).ToArray()
               select (sample, sample.Average(row => Mean(row, sample)) / 2),
        ];
        return [.. small.Where(root =>
        {
            job.Token.ThrowIfCancellationRequested();
            (int[] sample, double radius) = hosts.Where(host => clumps.Root(host.Sample[0]) != root)
                .OrderBy(host => Squared(root, host.Sample[0])).FirstOrDefault();
            if (sample is null)
                return false;
            double distance = Mean(root, sample) - radius, fairShare = large / tuning.SmallShare;
            return distance > tuning.Jump * tuning.Jump * radius
                && clumps.Items(root) * distance > fairShare * radius / draft.Rows.Columns;
        })];
    }
}
