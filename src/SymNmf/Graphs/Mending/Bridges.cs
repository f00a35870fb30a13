using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Joins the pieces of a graph, nearest first, until each is worth a cluster and there are no more than k. Nearness is
/// Ward's: the squared distance times ab/(a + b), for pieces of a and b items. It is found by searching again, among a
/// few rows of each piece.
/// </summary>
/// <param name="job">The threads and the account.</param>
/// <param name="recipe">Gives k.</param>
/// <param name="draft">The rows.</param>
/// <param name="points">Their distances.</param>
/// <param name="sets">The pieces, which it joins.</param>
/// <param name="remote">The names of small pieces that are worth a cluster all the same.</param>
/// <param name="large">The fewest items in any other that is.</param>
internal sealed class Bridges<T>(
    Job<T> job, Recipe recipe, Draft<T> draft, PointSet points, DisjointSets sets, HashSet<int> remote, double large)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // These bound the work of a round: the neighbours of a row, and the rows that a small piece may be joined to.
    private const int Candidates = 8;
    private const int Shores = 2048;

    private readonly List<(int From, int To)> built = [];

    /// <summary>The pieces that are left.</summary>
    public int Pieces { get; private set; }

    public List<(int From, int To)> Build()
    {
        // An empty row is like nothing, and stays alone.
        int[] roots = [.. sets.Roots.Where(points.HasDirection)];
        for (int before = -1; before < built.Count; roots = [.. roots.Where(root => sets.Root(root) == root)])
        {
            before = built.Count;
            if (roots.Length > 1 && !roots.All(Stands))
                Join([.. roots.Union(SampleStanding())], 0);

            // Only a few neighbours of each are known, so the dearer joins wait for a search among fewer pieces.
            if (before == built.Count && roots.Length > recipe.MostPieces)
                Join(roots, roots.Length - Math.Max(recipe.MostPieces, roots.Length / 2));
        }

        // What is left over shares nothing with any other piece, so one place is as good as another.
        int[] bySize = [.. roots.OrderByDescending(sets.Items)];
        Pieces = Math.Clamp(roots.Count(Stands), 1, recipe.MostPieces);
        int[] kept = [.. bySize.OrderByDescending(Stands).Take(Pieces)];
        if (!recipe.IsSupplement)
            built.AddRange(bySize.Except(kept).Select((root, place) => (root, kept[^(1 + place % kept.Length)])));
        return built;
    }

    /// <summary>One item has no edge to carry its label, so it never stands.</summary>
    private bool Stands(int root) => sets.Items(root) >= Math.Max(large, 2) || remote.Contains(root);

    private IEnumerable<int> SampleStanding()
    {
        int count = (int)Math.Min(Shores + 16L * recipe.LikelyClusters, sets.Rows);
        return TableRows<T>.Sample(sets.Rows, count, job.Key(RandomPurpose.Sampling))
            .Where(row => points.HasDirection(row) && Stands(sets.Root(row)));
    }

    /// <summary>One round, among these rows, with at most so many joins of two pieces that both stand.</summary>
    private void Join(int[] rows, int allowed)
    {
        NeighborTable table = draft.Search(job, rows, Candidates);
        job.Arena.Hold(48.0 * Candidates * rows.Length, "Joining the pieces of the graph");
        PriorityQueue<(int From, int To, double Distance), double> queue = new();
        for (int place = 0; place < rows.Length; place++)
        {
            foreach (Neighbor neighbor in table[place])
            {
                (int from, int to) = (rows[place], rows[neighbor.Index]);
                if (sets.Root(from) != sets.Root(to))
                    queue.Enqueue((from, to, Math.Max(points.SquaredDistance(points.Key(from, to)), 0)), -1);
            }
        }

        // A cost only grows as pieces do, so it is brought up to date when it reaches the top.
        while (queue.TryDequeue(out (int From, int To, double Distance) pair, out double known))
        {
            job.Token.ThrowIfCancellationRequested();
            (int first, int second) = (sets.Root(pair.From), sets.Root(pair.To));
            bool bothStand = Stands(first) && Stands(second);
            if (first == second || (bothStand && allowed == 0))
                continue;
            double cost = pair.Distance / (1.0 / sets.Items(first) + 1.0 / sets.Items(second));
            if (cost > known)
            {
                queue.Enqueue(pair, cost);
                continue;
            }

            allowed -= bothStand ? 1 : 0;
            built.Add((pair.From, pair.To));
            if (remote.Contains(first) || remote.Contains(second))
                remote.Add(sets.Join(first, second));
            sets.Join(first, second);
        }
    }
}
