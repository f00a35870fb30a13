using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Finds the clumps that are tiny beside their distance from any other row.</summary>
internal static class NearCopies<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The copies among the draft's rows, or null if they do no harm or are the clusters themselves.</summary>
    public static Copies? Find(Job<T> job, Recipe recipe, Draft<T> draft)
    {
        if (draft.Clumps is not { } clumps)
            return null;
        int[] roots = [.. clumps.Roots];
        int rows = draft.Rows.Rows, largest = roots.MaxBy(clumps.Rows);

        // The rest could not crowd the lists even if all were copies.
        if (roots.Length == 1 || (!Crowd(roots.Where(root => root != largest)) && roots.Length < Enough()))
            return null;
        var run = new SearchRun(job.Compute());
        HashSet<int> tight = PointSet.Use(
            run, draft.Rows, draft.Metric == PointMetric.Cosine, points => Tight(job, recipe, draft, roots, points));
        if (!Crowd(tight) || rows - Spared(tight) < Enough())
            return null;

        int[] numbers = new int[rows], distinctOf = new int[rows];
        int count = 0;
        for (int row = 0; row < rows; row++)
        {
            ref int number = ref numbers[tight.Contains(clumps.Root(row)) ? clumps.Root(row) : row];
            distinctOf[row] = (number = number == 0 ? ++count : number) - 1;
        }

        return new(job.Arena, distinctOf, count);

        double Enough() => recipe.LikelyClusters / recipe.Tuning.SmallShare;

        int Spared(IEnumerable<int> merged) => merged.Sum(root => clumps.Rows(root) - 1);

        bool Crowd(IEnumerable<int> merged) => Spared(merged) >= recipe.Tuning.SmallShare * rows
            || merged.Any(root => 2 * clumps.Rows(root) > clumps.ListLength + 2);
    }

    private static HashSet<int> Tight(Job<T> job, Recipe recipe, Draft<T> draft, int[] roots, PointSet points)
    {
        // A clump that could fill a cluster may hold several, so it must be far tighter than a small one.
        Clumps clumps = draft.Clumps!;
        double ratio = points.IsCosine ? recipe.Tuning.Jump : Math.Pow(recipe.Tuning.Tightness, 2);
        double Needed(int root) => clumps.Rows(root) < points.Count / recipe.LikelyClusters ? ratio : Math.Pow(ratio, 2.5);

        job.Arena.Hold(8.0 * points.Count, "Finding near copies");
        double[] widths = new double[points.Count];
        for (int row = 0; row < points.Count; row++)
        {
            if (row % 4096 == 0)
                job.Token.ThrowIfCancellationRequested();
            int root = clumps.Root(row);
            if (root != row && widths[root] <= clumps.Gap(root))
                widths[root] = Math.Max(widths[root], Needed(root) * Clumps.Length(points.Key(root, row), draft.Metric));
        }

        HashSet<int> tight = [.. roots.Where(root => clumps.Rows(root) > 1 && widths[root] < clumps.Gap(root))];
        if (!tight.Any(root => double.IsPositiveInfinity(clumps.Gap(root))))
            return tight;

        // No link shows how far off a closed clump is, so one row of each clump is searched.
        NeighborTable nearest = Pieces<T>.Search(job, draft, roots, 1);
        for (int place = 0; place < roots.Length; place++)
        {
            if (nearest[place] is [Neighbor other]
                && widths[roots[place]] >= Clumps.Length(points.Key(roots[place], roots[other.Index]), draft.Metric))
            {
                tight.Remove(roots[place]);
            }
        }

        return tight;
    }
}
