namespace SymNmf.Cli.Report;

/// <summary>The top of the tree: as many branches as can be read, which together hold every cluster.</summary>
internal sealed class Outline
{
    private const int MostRows = 24;

    // Beyond this many clusters their colours are confetti.
    private const int MostColoured = 60;

    private readonly List<Branch> rows;
    private readonly int[] rowOf;
    private readonly int[] placeOf;

    public Outline(Branch root)
    {
        // The branch with the most vertices is opened next, so that the rows are of like size.
        (Root, rows) = (root, [root]);
        while (rows.Count < MostRows
            && rows.Where(row => row.Parts is not null).MaxBy(row => row.Vertices) is { } widest)
        {
            int index = rows.IndexOf(widest);
            (rows[index], Branch smaller) = widest.Parts!.Value;
            rows.Insert(index + 1, smaller);
        }

        (rowOf, placeOf) = (new int[root.Clusters], new int[root.Clusters]);
        Stack<(int Row, Branch Branch)> open = new(rows.Index().Reverse());
        for (int place = 0; open.TryPop(out var next);)
        {
            if (next.Branch.Parts is not var (larger, smaller))
            {
                (rowOf[next.Branch.Cluster], placeOf[next.Branch.Cluster]) = (next.Row, place++);
                continue;
            }

            open.Push((next.Row, smaller));
            open.Push((next.Row, larger));
        }
    }

    public Branch Root { get; }

    /// <summary>From top to bottom.</summary>
    public IReadOnlyList<Branch> Rows => rows;

    /// <summary>Whether the pictures show the rows in place of the clusters.</summary>
    public bool StandsIn => Root.Clusters > MostColoured;

    /// <summary>What a cluster is drawn as: itself or its row. −1 stays.</summary>
    public int Shown(int cluster) => StandsIn && cluster >= 0 ? rowOf[cluster] : cluster;

    /// <summary>Clusters have numbers, and rows letters.</summary>
    public string Name(int shown) => StandsIn ? $"{(char)('A' + shown)}" : shown.ToString(CultureInfo.InvariantCulture);

    /// <summary>Labels that order the vertices for a picture: where rows stand in, as the tree does.</summary>
    public int[] Ordered(int[] labels) =>
        StandsIn ? Array.ConvertAll(labels, label => label < 0 ? -1 : placeOf[label]) : labels;
}
