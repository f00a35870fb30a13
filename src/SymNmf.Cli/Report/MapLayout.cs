using System.Runtime.CompilerServices;

namespace SymNmf.Cli.Report;

/// <summary>
/// Places the nodes of a small graph in the plane, as LargeVis and UMAP do: stochastic steps pull the ends of strong
/// links together and push random pairs apart, under the kernel 1/(1 + d²).
/// The start keeps the tree's branches together.
/// </summary>
internal static class MapLayout
{
    private const int LinksPerNode = 12;
    private const int Rounds = 150;
    private const int PushesPerPull = 4;
    private const float Side = 20;
    private const float LongestStep = 4;

    /// <summary>Nodes with neither a cluster nor a link are left out.</summary>
    public static ScatterPoint[] Place<T>(ClusterResult<T> result, Branch root, CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (int[] items, CsrMatrix<T> links) = result.Condense(token);
        int[] labels = Array.ConvertAll(items, item => result.Labels[item]);
        var random = new Random(0);
        (Vector2 Corner, Vector2 Size)[] homes = Homes(root);
        Vector2[] places = Array.ConvertAll(labels, label =>
        {
            (Vector2 corner, Vector2 size) = label < 0 ? (Vector2.Zero, new(Side)) : homes[label];
            return corner + size * new Vector2(random.NextSingle(), random.NextSingle());
        });
        Relax(places, StrongestLinks(links), random);
        return
        [
            .. Enumerable.Range(0, labels.Length).Where(node => labels[node] >= 0 || links.RowColumns(node).Length > 0)
                .Select(node => new ScatterPoint(places[node].X, places[node].Y, labels[node])),
        ];
    }

    /// <summary>
    /// A treemap: each branch divides its rectangle across the longer side, by the vertices of its parts.
    /// </summary>
    private static (Vector2 Corner, Vector2 Size)[] Homes(Branch root)
    {
        var homes = new (Vector2, Vector2)[root.Clusters];
        Stack<(Branch Branch, Vector2 Corner, Vector2 Size)> open = new([(root, Vector2.Zero, new(Side))]);
        while (open.TryPop(out var home))
        {
            if (home.Branch.Parts is not var (larger, smaller))
            {
                homes[home.Branch.Cluster] = (home.Corner, home.Size);
                continue;
            }

            Vector2 along = home.Size * (home.Size.X >= home.Size.Y ? Vector2.UnitX : Vector2.UnitY);
            Vector2 first = along * larger.Vertices / home.Branch.Vertices;
            open.Push((larger, home.Corner, home.Size - along + first));
            open.Push((smaller, home.Corner + first, home.Size - first));
        }

        return homes;
    }

    /// <summary>
    /// By normalised weight, each with its chance of pulling in a round, which is 1 for a node's strongest.
    /// </summary>
    private static (int From, int To, float Chance)[] StrongestLinks<T>(CsrMatrix<T> links)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] volumes = new double[links.Rows];
        for (int node = 0; node < links.Rows; node++)
        {
            foreach (T weight in links.RowValues(node))
                volumes[node] += double.CreateTruncating(weight);
        }

        List<(int, int, float)> strongest = [];
        for (int node = 0; node < links.Rows; node++)
        {
            int[] others = links.RowColumns(node).ToArray();
            double[] keys = new double[others.Length];
            for (int link = 0; link < others.Length; link++)
                keys[link] = -double.CreateTruncating(links.RowValues(node)[link]) / Math.Sqrt(volumes[others[link]]);
            Array.Sort(keys, others);
            for (int link = 0; link < Math.Min(others.Length, LinksPerNode); link++)
                strongest.Add((node, others[link], (float)(keys[link] / keys[0])));
        }

        return [.. strongest];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Relax(Vector2[] places, (int From, int To, float Chance)[] links, Random random)
    {
        for (int round = 0; round < Rounds; round++)
        {
            float rate = 1 - (float)round / Rounds;
            foreach ((int from, int to, float chance) in links)
            {
                if (!(random.NextSingle() < chance))
                    continue;
                Vector2 gap = places[to] - places[from], pull = rate / (1 + gap.LengthSquared()) * gap;
                Vector2 place = places[from] + pull;
                places[to] -= pull;
                for (int push = 0; push < PushesPerPull; push++)
                {
                    int other = random.Next(places.Length);
                    gap = other == from ? default : place - places[other];
                    float squared = gap.LengthSquared();
                    Vector2 step = gap / ((0.01f + squared) * (1 + squared));
                    place += rate * Vector2.Clamp(step, new(-LongestStep), new(LongestStep));
                }

                places[from] = place;
            }
        }
    }
}
