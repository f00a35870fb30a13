namespace SymNmf.Tests.Support;

/// <summary>The default's iterations by dense loops, with its constants written out again.</summary>
internal static class NaiveAnchored
{
    private const double Alpha = 0.25, LeastAnchor = 0.05, Negligible = 0.05, Cap = 0.999;
    private const int Memberships = 4;

    /// <summary>H after so many iterations. Every vertex must have a label and an edge.</summary>
    public static Dense Iterate(Dense weights, int[] labels, int rank, int iterations)
    {
        Dense x = Matrices.NormalizedCut(weights);
        Dense members = Dense.Build.Dense(labels.Length, rank, (row, column) => labels[row] == column ? 1 : 0);
        Dense between = members.Transpose() * weights * members;
        double[] degrees = [.. weights.RowSums()], volumes = [.. between.RowSums()];
        double Inside(int cluster) => Math.Max(between[cluster, cluster], 0.01 * volumes[cluster]);
        Dense start = members.MapIndexed((row, column, isMember) =>
            isMember == 0 ? 0 : Math.Sqrt(degrees[row] * Inside(column)) / volumes[column]);
        Dense anchors = Dense.Build.DenseDiagonal(rank, rank, cluster =>
            Math.Max(volumes[cluster] > 0 ? 1 - Inside(cluster) / volumes[cluster] : 0, LeastAnchor));

        Dense w = start.Clone(), h = start.Clone();
        for (int half = 0; half < 2 * iterations; half++)
        {
            (Dense updated, Dense other) = half % 2 == 0 ? (w, h) : (h, w);
            Dense gram = other.TransposeThisAndMultiply(other) + Alpha * Dense.Build.DenseIdentity(rank) + anchors;
            Dense target = x * other + Alpha * other + start * anchors;
            for (int row = 0; row < labels.Length; row++)
            {
                double[] swept = Sweep([.. updated.Row(row)], [.. target.Row(row)], gram, labels[row]);
                updated.SetRow(row, swept[labels[row]] > 0 ? swept : [.. start.Row(row)]);
            }
        }

        return h;
    }

    private static double[] Sweep(double[] old, double[] target, Dense gram, int own)
    {
        double[] bounds = [.. target.Select((entry, column) => entry / gram[column, column])];
        int[] kept =
        [
            own, .. Enumerable.Range(0, old.Length)
                .Where(column => column != own && bounds[column] > Negligible * bounds.Max())
                .OrderByDescending(column => bounds[column]).Take(Memberships - 1),
        ];
        double[] row = [.. old.Select((entry, column) => kept.Contains(column) ? entry : 0)];
        foreach (int column in kept.Order())
        {
            double others = kept.Where(other => other != column).Sum(other => gram[column, other] * row[other]);
            row[column] = Math.Max((target[column] - others) / gram[column, column], 0);
        }

        return [.. row.Select((entry, column) => column == own ? entry : Math.Min(entry, Cap * row[own]))];
    }
}
