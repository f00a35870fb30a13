namespace SymNmf.Cli.Report;

/// <summary>A node of the tree of clusters.</summary>
internal sealed class Branch(int cluster, int clusterSize, int clusters, int vertices)
{
    /// <summary>The largest cluster under it.</summary>
    public int Cluster => cluster;

    public int ClusterSize => clusterSize;

    public int Clusters => clusters;

    public int Vertices => vertices;

    public double Height { get; init; }

    /// <summary>Null for a single cluster. The larger comes first.</summary>
    public (Branch Larger, Branch Smaller)? Parts { get; init; }

    /// <summary>The root, or null if there are no clusters.</summary>
    public static Branch? Of(ClusterTree tree, IReadOnlyList<int> sizes)
    {
        List<Branch> branches = [.. sizes.Select((size, cluster) => new Branch(cluster, size, 1, size))];
        for (int row = 0; row < tree.Linkage.Rows; row++)
        {
            Branch left = branches[(int)tree.Linkage[row, 0]], right = branches[(int)tree.Linkage[row, 1]];
            Branch leader = left.ClusterSize >= right.ClusterSize ? left : right;
            (int clusters, int vertices) = (left.Clusters + right.Clusters, left.Vertices + right.Vertices);
            branches.Add(new(leader.Cluster, leader.ClusterSize, clusters, vertices)
            {
                Height = tree.Linkage[row, 2],
                Parts = left.Vertices >= right.Vertices ? (left, right) : (right, left),
            });
        }

        return branches.LastOrDefault();
    }
}
