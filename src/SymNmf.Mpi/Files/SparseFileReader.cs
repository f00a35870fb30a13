using SymNmf.IO;
using SymNmf.IO.Building;
using SymNmf.IO.Sources;

namespace SymNmf.Mpi;

/// <summary>
/// Reads a rank's share of a sparse Matrix Market file or an edge list. The ranks parse a part of the file each,
/// agree on the cuts between the blocks, and send every entry to the ranks whose blocks it touches.
/// </summary>
internal sealed class SparseFileReader<T>(MpiJob job, BlockSource source, MirrorRule? symmetrize) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ReadContext context = source.NewContext<T>();
    private readonly bool isEdgeList = source.Format == FileFormat.EdgeList;
    private readonly bool usesMirrors = source.Symmetry != Symmetry.General || symmetrize is not null;

    // The two directions stay apart where each is summed by itself before they are combined.
    private readonly bool separatesMirrors = source.Symmetry == Symmetry.General ? symmetrize is not null : source.Symmetry == Symmetry.Undirected && !source.IsPattern;
    private EdgeBucket<T>?[] own = [];
    private EdgeBucket<T>?[] mirrored = [];
    private long[] cuts = [];
    private bool hasRepeats;

    public (SparseBlock<T> Block, VertexRange Ids) Read()
    {
        RankResources.ReturnMemory(Gather());
        VertexRange ids = job.World.Together(FindIds);
        var layout = new RowLayout(job, ids.Count);
        var tiles = new Tile<T>[job.Size];
        tiles[job.Rank] = job.World.Together(() => Build(layout, job.Rank, ids, ids));
        foreach ((int to, int from) in job.Messages.Ring)
        {
            VertexRange peerIds = ids.Pass(job.Messages, to, from);
            tiles[from] = job.World.Together(() => Build(layout, from, peerIds, ids));
        }

        if (job.World.Max(hasRepeats ? 1 : 0) > 0)
            source.Notes.Add(CsrBuilder<T>.RepeatNote(source.Symmetry, source.IsPattern));
        bool checksSymmetry = symmetrize is null && source.Symmetry is Symmetry.General or Symmetry.Skew;
        return (SparseBlock<T>.Create(layout, tiles, checksSymmetry), isEdgeList ? ids : new(layout.FirstRow + source.IndexBase, ids.Count));
    }

    /// <summary>Sets the cuts, and fills the buckets. Returns how many parsed entries are garbage now.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private long Gather()
    {
        var share = ParsedShare<T>.Read(job, source, usesMirrors);
        if (job.World.Sum(share.Count) == 0 && isEdgeList)
            throw new MatrixFileException($"{source.Path}: there are no edges. Check that the file was saved completely.");
        cuts = share.Splitters.Cuts(job.World, isEdgeList ? long.MaxValue : source.Rows);
        own = NewBuckets();
        mirrored = separatesMirrors ? NewBuckets() : own;
        share.Deliver(job, cuts, usesMirrors, Keep);
        return share.Count;
    }

    [MethodImpl(Jit.Hot)]
    private void Keep(ReadOnlySpan<ParsedShare<T>.Entry> entries)
    {
        long first = cuts[job.Rank];
        ulong span = (ulong)(cuts[job.Rank + 1] - first);
        double sign = source.Symmetry == Symmetry.Skew ? -1 : 1;
        foreach ((long row, long column, T stored) in entries)
        {
            double value = double.CreateTruncating(stored);
            if ((ulong)(row - first) < span)
                own[RowLayout.BlockOf(cuts, column)]!.Add(column, row, value);
            if ((ulong)(column - first) < span && usesMirrors && (row != column || separatesMirrors))
                mirrored[RowLayout.BlockOf(cuts, row)]!.Add(row, column, sign * value);
        }
    }

    private VertexRange FindIds()
    {
        if (!isEdgeList)
            return new(cuts[job.Rank], (int)(cuts[job.Rank + 1] - cuts[job.Rank]));
        HashSet<long> seen = [];
        foreach (EdgeBucket<T>? bucket in own.Union(mirrored))
            bucket!.CollectLocalIds(seen);
        long[] ids = [.. seen];
        Array.Sort(ids);
        return new(ids);
    }

    private EdgeBucket<T>?[] NewBuckets() =>
        [.. Enumerable.Range(0, job.Size).Select(_ =>
            new EdgeBucket<T>(source.IsPattern && source.Symmetry != Symmetry.Skew, context))];

    private Tile<T> Build(RowLayout layout, int peer, VertexRange peerIds, VertexRange ids)
    {
        CsrMatrix<T> matrix = Sort(own);
        if (separatesMirrors)
        {
            CsrMatrix<T> other = Sort(mirrored);
            long given = matrix.ColumnIndices.Length + other.ColumnIndices.Length - (peer == job.Rank ? Diagonals(other) : 0);
            matrix = TileBuilder<T>.Merge(matrix, other, isEdgeList ? Larger : symmetrize!, source.Path);
            hasRepeats |= isEdgeList && matrix.ColumnIndices.Length < given;
        }

        // What is symmetric or skew by its format holds its own mirror images, with that sign.
        if (symmetrize is not null && source.Symmetry != Symmetry.General)
            matrix = TileBuilder<T>.Merge(matrix, matrix, (value, _) => symmetrize(value, source.Symmetry == Symmetry.Skew ? -value : value), source.Path);
        return Tile<T>.From(matrix, keepsEmptyRows: peer == job.Rank);

        CsrMatrix<T> Sort(EdgeBucket<T>?[] buckets)
        {
            EntryList<T> entries = buckets[peer]!.Number(peerIds, ids, source.Path);
            buckets[peer] = null;
            CsrMatrix<T> sorted = TileBuilder<T>.Sort(layout, peer, entries, source.Path);
            hasRepeats |= sorted.ColumnIndices.Length < entries.Positions.Count;
            return sorted;
        }
    }

    private static double Larger(double? one, double? other) => Math.Max(one ?? double.NegativeInfinity, other ?? double.NegativeInfinity);

    private static int Diagonals(CsrMatrix<T> matrix) => Enumerable.Range(0, matrix.Rows).Count(row => matrix.RowColumns(row).BinarySearch(row) >= 0);
}
