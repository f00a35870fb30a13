using SymNmf.IO;
using SymNmf.IO.Building;
using SymNmf.IO.Sources;

namespace SymNmf.Mpi;

/// <summary>The entries between this rank and one peer as the file spells them, kept until the ids have been numbered.</summary>
internal sealed class EdgeBucket<T>(bool isPattern, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ChunkedList<(long Peer, long Local)> ends = new(context);
    private readonly ChunkedList<T>? values = isPattern ? null : new(context);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long peerId, long localId, double value)
    {
        ends.Add((peerId, localId));
        values?.Add(T.CreateTruncating(value));
    }

    [MethodImpl(Jit.Hot)]
    public void CollectLocalIds(HashSet<long> ids)
    {
        for (int chunk = 0; chunk < ends.ChunkCount; chunk++)
        {
            foreach ((_, long local) in ends.Chunk(chunk))
                ids.Add(local);
        }
    }

    [MethodImpl(Jit.Hot)]
    public EntryList<T> Number(VertexRange peer, VertexRange local, string path)
    {
        var entries = new EntryList<T>(values is null);
        for (int chunk = 0; chunk < ends.ChunkCount; chunk++)
        {
            ReadOnlySpan<(long Peer, long Local)> ids = ends.Chunk(chunk);
            ReadOnlySpan<T> weights = values is null ? default : values.Chunk(chunk);
            for (int entry = 0; entry < ids.Length; entry++)
            {
                int row = peer.RowOf(ids[entry].Peer), column = local.RowOf(ids[entry].Local);
                if ((row | column) < 0)
                    throw new MatrixFileException($"{path}: the file changed while it was being read. Run again once it is complete.");
                entries.Add(row, column, weights.IsEmpty ? 1 : Precision<T>.ToDouble(weights[entry]));
            }
        }

        return entries;
    }
}
