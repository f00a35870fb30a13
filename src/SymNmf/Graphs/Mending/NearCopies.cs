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
        if (!Crowd(tight) || Rows - Spared(tight) < enough)
            return null;

        int[] numbers = new int[Rows], distinctOf = new int[Rows];
        int count = 0;
        for (int row = 0; row < Rows; row++)
        {
            ref int number = ref numbers[tight.Contains(clumps.Root(row)) ? clumps.Root(row) : row];
            distinctOf[row] = (number = number == 0 ? ++count : number) - 1;
        }

        return new(job.Arena, distinctOf, count);
    }

    private int Spared(IEnumerable<int> merged) => merged.Sum(root => clumps.Rows(root) - 1);

    /// <summary>Whether they are worth a second search: one fills over half a list, or together they are many.</summary>
    private bool Crowd(IEnumerable<int> merged) => Spared(merged) >= recipe.Tuning.SmallShare * Rows
        || merged.Any(root => 2 * (clumps.Rows(root) - 1) > clumps.ListLength);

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

        // A clump that could fill a cluster may hold several, so its gap must be that of a small one squared.
        double ratio = points.IsCosine ? recipe.Tuning.Jump : recipe.Tuning.Tightness * recipe.Tuning.Tightness;
        bool IsTight(int root, double gap) =>
            widths[root] * ratio * (clumps.Rows(root) < FairShare ? 1 : ratio) < (points.IsCosine ? Math.Min(gap, 1) : gap);
        HashSet<int> tight = [.. roots.Where(root => clumps.Rows(root) > 1 && IsTight(root, clumps.Gap(root)))];

        if (!Crowd(tight))
            return [];

        // The nearest clump need have no link to it, so one row of each is searched.
        NeighborTable nearest = draft.Search(job, roots, 1);
        tight.RemoveWhere(root => nearest[Array.BinarySearch(roots, root)] is [Neighbor other]
            && !IsTight(root, Length(root, roots[other.Index])));

        // One that is large enough for a cluster, and lies within no other clump, is a group of its own.
        bool IsLarge(int root) => clumps.Rows(root) >= recipe.Tuning.SmallShare * FairShare;
        int[] hosts = [.. roots.Where(root => IsLarge(root) && !tight.Contains(root))];
        double reach = recipe.Tuning.Jump * recipe.Tuning.Jump;
        tight.RemoveWhere(root =>
            IsLarge(root) && hosts.Length > 0 && hosts.All(host => Length(root, host) > reach * widths[host]));
        return tight;
    }
}
