using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Finds the clumps that are tiny beside their distance from any other row.</summary>
internal sealed class NearCopies<T>(Job<T> job, Recipe recipe, Draft<T> draft, Clumps clumps)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] roots = [.. clumps.Roots];

    private int Rows => draft.Rows.Rows;

    private double FairShare => (double)Rows / recipe.LikelyClusters;

    /// <summary>The copies among the draft's rows, or null if they do no harm or are the clusters themselves.</summary>
    public Copies? Find()
    {
        // With fewer rows than this left, each would be worth a cluster, and they serve as well as they are.
        double enough = recipe.LikelyClusters / recipe.Tuning.SmallShare;
        int largest = roots.MaxBy(clumps.Rows);
        if (roots.Length < enough && !Crowd(roots.Where(root => root != largest)))
            return null;
        HashSet<int> tight = PointSet.Use(new(job.Compute()), draft.Rows, draft.Metric == PointMetric.Cosine, Tight);
        if (!Crowd(tight))
            return null;

        int[] numbers = new int[Rows], distinctOf = new int[Rows];
        int count = 0;
        for (int row = 0; row < Rows; row++)
        {
            ref int number = ref numbers[Outermost(clumps.Root(row), tight) is >= 0 and int root ? root : row];
            distinctOf[row] = (number = number == 0 ? ++count : number) - 1;
        }

        return count < enough ? null : new(job.Arena, distinctOf, count);
    }

    /// <summary>Copies lie closer to some than to others by chance, so their clump may hold smaller ones.</summary>
    private int Outermost(int root, HashSet<int> tight)
    {
        int outermost = -1;
        for (; root >= 0; root = clumps.BorderOf(root).Host)
            outermost = tight.Contains(root) ? root : outermost;
        return outermost;
    }

    /// <summary>Whether they are worth a second search: they fill half of one list, or a small share of all.</summary>
    private bool Crowd(IEnumerable<int> merged) =>
        merged.Any(root => 2 * (clumps.Rows(root) - 1) > clumps.ListLength)
        || merged.Sum(root => clumps.Rows(root) * (clumps.Rows(root) - 1.0))
            >= recipe.Tuning.SmallShare * Rows * clumps.ListLength;

    private HashSet<int> Tight(PointSet points)
    {
        double Length(int first, int second) => Clumps.Length(points.Key(first, second), draft.Metric);

        // A clump's width is the mean length from the row that names it to the others.
        job.Arena.Hold(8.0 * Rows, "Finding near copies");
        double[] widths = new double[Rows];
        for (int row = 0; row < Rows; row++)
        {
            if (row % 4096 == 0)
                job.Token.ThrowIfCancellationRequested();
            if (clumps.Root(row) is int root && root != row)
                widths[root] += Length(root, row) / (clumps.Rows(root) - 1);
        }

        // The larger a clump, the likelier it is a cluster, so the ratio it needs rises to the square. If k is to be
        // chosen, a clump that lies within no other may be a cluster at any size.
        double ratio = recipe.CopyRatio;
        double farthest = points.IsCosine ? 1 : double.PositiveInfinity;
        double Doubt(int root) =>
            recipe.Clusters is null && clumps.BorderOf(root).Host < 0 ? 1 : Math.Min(clumps.Rows(root) / FairShare, 1);
        bool IsTight(int root, double gap) => widths[root] * Math.Pow(ratio, 1 + Doubt(root)) < Math.Min(gap, farthest);
        HashSet<int> tight =
            [.. roots.Where(root => clumps.Rows(root) > 1 && IsTight(root, clumps.BorderOf(root).Clearance))];

        if (!Crowd(tight))
            return [];

        // The nearest clump need have no link to it, so one row of each is searched.
        int[] outer = [.. roots.Where(root => Outermost(root, tight) is var host && (host < 0 || host == root))];
        NeighborTable nearest = draft.Search(job, outer, 1);
        tight.ExceptWith(outer.Where((root, place) =>
            nearest[place] is [Neighbor other] && !IsTight(root, Length(root, outer[other.Index]))));

        // One that is large enough for a cluster, and lies within no other clump, is a group of its own.
        bool IsLarge(int root) => clumps.Rows(root) >= recipe.Tuning.SmallShare * FairShare;
        int[] hosts = [.. roots.Where(root => IsLarge(root) && !tight.Contains(root))];
        double reach = recipe.Tuning.Jump * recipe.Tuning.Jump;
        tight.RemoveWhere(root =>
            IsLarge(root) && hosts.Length > 0 && hosts.All(host => Length(root, host) > reach * widths[host]));
        return tight;
    }
}
