using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Models;

/// <summary>
/// A new vertex's neighbours vote with the weights of its edges. The graph is not kept, only a fingerprint of each
/// vertex's edges, by which a known vertex is recognised.
/// </summary>
internal sealed class GraphSpace : ItemSpace
{
    // Fingerprints of a dense matrix mean writing it out.
    private const int LargestDense = 4096;

    // A vertex has so much of its weight in a cluster by chance as the cluster has of the volume, and the fit discounts
    // that, as modularity does. Taking off less than all of it always leaves some cluster a vote. Saved models predict
    // by it, so it never changes.
    private const double ChanceDiscount = 0.75;

    private readonly int vertices;
    private readonly BorrowedMemory<long> fingerprints;
    private readonly Dictionary<long, int> known;

    // Each cluster's share of the volume. It is empty if the entries were not at hand, and in format version 1.
    private readonly double[] volumes;

    private GraphSpace(int vertices, BorrowedMemory<long> fingerprints, double[] volumes)
    {
        this.volumes = volumes;
        (this.vertices, this.fingerprints, known) = (vertices, fingerprints, new((int)fingerprints.Length));
        for (int vertex = 0; vertex < fingerprints.Length; vertex++)
            known.TryAdd(fingerprints[vertex], vertex);
    }

    public override ModelKind Kind => ModelKind.Graph;

    public override int Columns => vertices;

    public override int FormatVersion => volumes.Length == 0 ? 1 : 2;

    public static GraphSpace Build<T>(Job<T> job, SymmetricOperator<T> graph, Voters voters, int clusters)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (graph is not (SparseOperator<T> or DenseOperator<T> { Size: <= LargestDense }))
            return new(graph.Size, default, []);
        job.Arena.Hold(48.0 * graph.Size, "The fingerprints of the vertices");
        StoredMatrix<T> weights = graph.ToMatrix(job.Share(job.Solver, 0));
        (long[] fingerprints, double[] degrees) = (new long[graph.Size], new double[graph.Size]);
        job.Compute().ForRows(graph.Size, 2.0 * weights.StoredBytes / graph.Size, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                ReadOnlySpan<int> neighbors = TableRows<T>.Columns(weights, row);
                ReadOnlySpan<T> values = TableRows<T>.Values(weights, row);
                fingerprints[row] = Fingerprint(neighbors, values);
                double degree = values.IsEmpty ? neighbors.Length : 0;
                foreach (T value in values)
                    degree += Math.Abs(Precision<T>.ToDouble(value));
                degrees[row] = degree;
            }
        });
        return new(graph.Size, fingerprints, VolumeShares(degrees, voters, clusters));
    }

    public static GraphSpace Read(ModelReader reader, int version, int vertices, int clusters)
    {
        BorrowedMemory<long> fingerprints = reader.Vector<long>("fingerprints");
        ModelReader.Require(fingerprints.Length is 0 || fingerprints.Length == vertices, "it lacks some fingerprints");
        reader.Hold(32.0 * fingerprints.Length);
        double[] volumes = version == 1 ? [] : reader.Nonnegative("volumes");
        bool areShares = volumes.Length == clusters && volumes.Sum() < 1.01;
        ModelReader.Require(version == 1 || areShares, "its volumes are not a share for each cluster");
        return new(vertices, fingerprints, volumes);
    }

    public override void Write(ModelWriter writer)
    {
        writer.Array("fingerprints", fingerprints);
        if (volumes.Length > 0)
            writer.Array<double>("volumes", volumes);
    }

    [MethodImpl(Jit.Hot)]
    public override void Vote(Workspace item, Voters voters)
    {
        ReadOnlySpan<int> neighbors = item.Columns;
        ReadOnlySpan<double> weights = item.Values;
        if (!neighbors.IsEmpty && known.TryGetValue(Fingerprint(neighbors, weights), out int same))
        {
            voters.Add(same, 1, item.Totals);
            return;
        }

        double largest = 0;
        foreach (double weight in weights)
            largest = double.MaxNative(largest, weight);
        for (int edge = 0; edge < neighbors.Length; edge++)
            voters.Add(neighbors[edge], weights[edge] / largest, item.Totals);
        double votes = 0;
        foreach (double total in item.Totals)
            votes += total;
        for (int cluster = 0; cluster < volumes.Length; cluster++)
            item.Totals[cluster] = Math.Max(item.Totals[cluster] - ChanceDiscount * votes * volumes[cluster], 0);
    }

    private static double[] VolumeShares(double[] degrees, Voters voters, int clusters)
    {
        double[] volumes = new double[clusters];
        for (int vertex = 0; vertex < degrees.Length; vertex++)
        {
            if (voters.Label(vertex) is >= 0 and int cluster)
                volumes[cluster] += degrees[vertex];
        }

        double total = volumes.Sum();
        return double.IsNormal(total) ? Array.ConvertAll(volumes, volume => volume / total) : [];
    }

    /// <summary>
    /// The sum over the edges of SplitMix64's finaliser, applied to the neighbour's number plus 1 above the bits of the
    /// weight in single precision. Saved models hold these, so it never changes. Either span may be empty, as in
    /// <see cref="TableRows{T}"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static long Fingerprint<T>(ReadOnlySpan<int> neighbors, ReadOnlySpan<T> weights)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ulong sum = 0;
        for (int edge = 0; edge < Math.Max(neighbors.Length, weights.Length); edge++)
        {
            double weight = weights.IsEmpty ? 1 : Precision<T>.ToDouble(weights[edge]);
            uint bits = BitConverter.SingleToUInt32Bits((float)weight);

            // Beyond the range of single precision all weights would look alike.
            if (!float.IsNormal((float)weight))
                bits = (uint)(BitConverter.DoubleToUInt64Bits(weight) >> 32);
            ulong key = ((ulong)(neighbors.IsEmpty ? edge : neighbors[edge]) + 1) << 32 | bits;
            key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9;
            key = (key ^ key >> 27) * 0x94D049BB133111EB;
            sum += weight == 0 ? 0 : key ^ key >> 31;
        }

        return (long)sum;
    }
}
