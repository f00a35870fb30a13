using SymNmf.Backends;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Analysis;

/// <summary>
/// Which clusters each item belongs to. Its tie to cluster c is y(c), the entry of XH, which unlike H is not damped
/// by the anchor or by the other columns. It belongs to its own cluster, and to any c for which y(c) passes a share
/// of √(y(own) · mean y(c) of c's members). Against y(own) alone, one stray edge would admit a vertex of low degree;
/// against the members' mean alone, a hub would be admitted everywhere.
/// </summary>
internal sealed unsafe class Overlap<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// An item divided evenly between two clusters scores √½, and a stray tie near 0. This is about half-way.
    /// </summary>
    public const double DefaultThreshold = 1.0 / 3;

    private const int BlockColumns = 32;

    private readonly Computation computation;
    private readonly ClusterAssignment clusters;
    private readonly double threshold;
    private readonly int[] labels;
    private readonly int[] clusterOfColumn;
    private readonly double[] ownTies;

    // threshold · √(mean tie of the members).
    private readonly double[] bars;
    private readonly SparseRows<T> shares;

    private Overlap(Computation computation, ClusterAssignment clusters, int columns, double threshold)
    {
        (this.computation, this.clusters, this.threshold, labels) = (computation, clusters, threshold, clusters.Labels);
        computation.Arena.Hold(8.0 * labels.Length, "Finding the memberships");
        (ownTies, bars) = (new double[labels.Length], new double[clusters.Count]);
        shares = new(labels.Length, clusters.Count);
        clusterOfColumn = new int[columns];
        Array.Fill(clusterOfColumn, -1);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
            clusterOfColumn[clusters.Columns[cluster]] = cluster;
    }

    public static CsrMatrix<T> Find(
        ClusterGraph<T> graph, StoredMatrix<T> factor, ClusterAssignment clusters, double threshold,
        ComputeOptions options, CancellationToken token)
    {
        if (threshold is not (> 0 and <= 1))
            throw new ArgumentOutOfRangeException(nameof(threshold), "The threshold must be over 0, and at most 1.");
        using var backend = Backend<T>.Create(options);
        backend.Arena.Hold(graph.DistinctMatrix.Traits.StoredBytes + factor.StoredBytes, "The clustering");
        var overlap = new Overlap<T>(new(backend.Executor, token), clusters, factor.Columns, threshold);

        // A solve that was stopped before it had a factor may not have found the degrees either.
        if (clusters.Count == 0)
            overlap.shares.AllocateEntries();
        else if (graph.DistinctMatrix is SparseOperator<T> sparse && factor is CsrMatrix<T> entries)
            sparse.With(new EntryPass(overlap, entries, graph.Built.Copies));
        else
            overlap.FromProducts(backend, graph.Matrix, factor);
        return overlap.shares.ToMatrix();
    }

    private void SetBars()
    {
        for (int item = 0; item < labels.Length; item++)
        {
            if (labels[item] >= 0)
                bars[labels[item]] += Math.Max(ownTies[item], 0) / clusters.Sizes[labels[item]];
        }

        foreach (ref double bar in bars.AsSpan())
            bar = threshold < 1 && bar > 0 ? threshold * Math.Sqrt(bar) : double.PositiveInfinity;
    }

    /// <summary>The weight of a membership, at most the 1 of the item's own cluster, or 0 if it is no member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weigh(int item, int cluster, double tie) =>
        cluster >= 0 && cluster != labels[item] && ownTies[item] > 0 && tie > bars[cluster] * Math.Sqrt(ownTies[item])
            ? Math.Min(tie / ownTies[item], 1)
            : 0;

    /// <summary>
    /// Puts the item's own cluster in the last place of its row, sorts the row and scales it to sum to 1.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Finish(int item)
    {
        var columns = new Span<int>(shares.Indices + shares.Starts[item], shares.Length(item));
        var weights = new Span<T>(shares.Values + shares.Starts[item], columns.Length);
        if (columns.IsEmpty)
            return;
        (columns[^1], weights[^1]) = (labels[item], T.One);
        columns.Sort(weights);
        T total = T.Zero;
        foreach (T weight in weights)
            total += weight;
        foreach (ref T weight in weights)
            weight /= total;
    }

    /// <summary>For a sparse matrix and factor, at a cost that does not grow with k.</summary>
    private void FromEntries(CsrView<T> x, CsrMatrix<T> factor, Copies? copies)
    {
        using Arena.Scope scope = computation.Arena.Open();
        var ties = new SparseTies<T>(computation.Arena, x, factor, copies);
        double work = 32 * (x.EntriesPerRow + 2);
        computation.ForRows(labels.Length, work, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int item = piece.Start; item < piece.End; item++)
                ownTies[item] = labels[item] < 0 ? 0 : ties.Of(item, clusters.Columns[labels[item]]);
        });
        SetBars();
        long scratchBytes = Tally.Bytes(factor.Columns);
        computation.ForRows(labels.Length, work, (in piece) => Visit(ties, stores: false, piece), scratchBytes);
        shares.AllocateEntries(computation.Arena);
        computation.ForRows(labels.Length, work, (in piece) => Visit(ties, stores: true, piece), scratchBytes);
    }

    /// <summary>Counts the memberships of each item, or stores them.</summary>
    [MethodImpl(Jit.Hot)]
    private void Visit(in SparseTies<T> ties, bool stores, in Piece piece)
    {
        var tally = new Tally(piece.Scratch, clusterOfColumn.Length);
        for (int item = piece.Start; item < piece.End; item++)
        {
            int others = 0;
            if (labels[item] >= 0 && (!stores || shares.Length(item) > 1))
            {
                double scale = ties.Sum(item, ref tally);
                for (int seen = 0; seen < tally.Count; seen++)
                {
                    int cluster = clusterOfColumn[tally.Take(seen, out double sum)];
                    if (Weigh(item, cluster, scale * sum) is not (> 0 and double weight))
                        continue;
                    if (stores)
                        Store(shares.Starts[item] + others, cluster, weight);
                    others++;
                }
            }

            if (stores)
                Finish(item);
            else
                shares.Starts[item + 1L] = labels[item] < 0 ? 0 : others + 1;
        }
    }

    /// <summary>For any matrix, a few columns at a time. The products are taken twice rather than kept.</summary>
    private void FromProducts(Backend<T> backend, SymmetricOperator<T> x, StoredMatrix<T> factor)
    {
        List<(int Item, int Cluster, double Weight)> found = [];
        ForTies(backend, x, factor, (item, first, ties) =>
        {
            if ((uint)(labels[item] - first) < ties.Length)
                ownTies[item] = Precision<T>.ToDouble(ties[labels[item] - first]);
        });
        SetBars();
        ForTies(backend, x, factor, [MethodImpl(Jit.Hot)] (item, first, ties) =>
        {
            for (int column = 0; column < ties.Length; column++)
            {
                if (Weigh(item, first + column, Precision<T>.ToDouble(ties[column])) is not (> 0 and double weight))
                    continue;
                computation.Arena.Hold(found.Count == found.Capacity ? 32.0 * found.Count : 0, "The memberships");
                found.Add((item, first + column, weight));
            }
        });

        for (int item = 0; item < labels.Length; item++)
            shares.Starts[item + 1L] = labels[item] < 0 ? 0 : 1;
        foreach ((int item, _, _) in found)
            shares.Starts[item + 1L]++;
        shares.AllocateEntries(computation.Arena);
        int[] stored = new int[labels.Length];
        foreach ((int item, int cluster, double weight) in found)
            Store(shares.Starts[item] + stored[item]++, cluster, weight);
        for (int item = 0; item < labels.Length; item++)
            Finish(item);
    }

    private void ForTies(
        Backend<T> backend, SymmetricOperator<T> x, StoredMatrix<T> factor, Action<int, int, ReadOnlySpan<T>> visit)
    {
        // A partition reads a dense matrix through a copy, and leaves its degrees unfound.
        if (x is DenseOperator<T>)
            x.Prepare(backend);
        for (int first = 0; first < clusters.Count; first += BlockColumns)
        {
            using Arena.Scope scope = backend.Arena.Open();
            int width = Math.Min(BlockColumns, clusters.Count - first);
            MatrixView<T> block = backend.Arena.ZeroMatrix<T>(x.Size, width);
            MatrixView<T> ties = backend.Arena.Matrix<T>(x.Size, width);
            for (int item = 0; item < x.Size; item++)
            {
                ReadOnlySpan<T> values = TableRows<T>.Values(factor, item);
                ReadOnlySpan<int> columns = TableRows<T>.Columns(factor, item);
                for (int place = 0; place < values.Length; place++)
                {
                    int column = clusterOfColumn[columns.IsEmpty ? place : columns[place]] - first;
                    if ((uint)column < width)
                        block[item, column] = values[place];
                }
            }

            x.Apply(backend, block, ties);
            computation.ThrowIfCancelled();
            for (int item = 0; item < x.Size; item++)
                visit(item, first, new(ties.Row(item), width));
        }
    }

    private void Store(long place, int cluster, double weight) =>
        (shares.Indices[place], shares.Values[place]) = (cluster, Precision<T>.From(weight));

    private readonly struct EntryPass(Overlap<T> overlap, CsrMatrix<T> factor, Copies? copies) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view) => overlap.FromEntries(view, factor, copies);
    }
}
