using System.IO.Hashing;
using System.Runtime.InteropServices;
using SymNmf.IO;
using SymNmf.IO.Building;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.Mpi;

/// <summary>The entries of the lines that this rank has parsed, whichever ranks they belong to.</summary>
internal sealed class ParsedShare<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int RoundEntries = 1 << 16;

    private readonly ChunkedList<(long Row, long Column)> ends;
    private readonly ChunkedList<T>? values;

    private ParsedShare(BlockSource source, int ranks)
    {
        ReadContext context = source.NewContext<T>();
        ends = new(context);
        values = source.IsPattern ? null : new(context);
        Splitters = new(ranks);
    }

    public delegate void Receiver(ReadOnlySpan<Entry> entries);

    /// <summary>Has seen each entry's row, and its column too if mirror images are kept.</summary>
    public Splitters Splitters { get; }

    public long Count => ends.Count;

    /// <summary>
    /// Each rank parses one range of the bytes. If the file cannot be cut, or a range holds anything to refuse or to
    /// remark on, all parse the whole file instead, so that lines and counts are those of one process. Collective.
    /// </summary>
    public static ParsedShare<T> Read(MpiJob job, BlockSource source, bool usesMirrors)
    {
        MpiWorld world = job.World;
        world.RequireSame(
            world.Together(() => Fingerprint(source.Path)), $"the content of {source.Path}",
                "Give every rank the same, complete file.");
        ParsedShare<T>? share = job.Size == 1 ? null : world.Together(() => TryRange(job, source, usesMirrors));
        long failures = world.Sum(share is null ? 1 : 0), total = world.Sum(share?.Count ?? 0);
        source.IsParsedInRanges = failures == 0 && total == (source.Entries ?? total);
        return source.IsParsedInRanges ? share! : world.Together(() =>
        {
            using EntryStream stream = source.Open<T>();
            return Parse(stream, source, job, usesMirrors, every: job.Size);
        });
    }

    /// <summary>
    /// Sends each entry to the rank of its row, and to that of its column if mirrors are used. Collective.
    /// </summary>
    public void Deliver(MpiJob job, long[] cuts, bool usesMirrors, Receiver receive)
    {
        List<Entry>[] outgoing = [.. Enumerable.Range(0, job.Size).Select(_ => new List<Entry>())];
        (int chunk, int used) = (0, 0);
        while (job.World.Max(chunk < ends.ChunkCount ? 1 : 0) > 0)
        {
            job.World.Together(() =>
            {
                Array.ForEach(outgoing, list => list.Clear());
                if (chunk < ends.ChunkCount && (used = Address(chunk, used, cuts, usesMirrors, outgoing)) == ends.Chunk(
                    chunk).Length)
                {
                    (chunk, used) = (chunk + 1, 0);
                }
            });
            List<Entry[]> incoming = [];
            foreach ((int to, int from) in job.Messages.Ring)
                incoming.Add(job.Messages.PassList<Entry>(CollectionsMarshal.AsSpan(outgoing[to]), to, from));
            job.World.Together(() =>
            {
                receive(CollectionsMarshal.AsSpan(outgoing[job.Rank]));
                incoming.ForEach(entries => receive(entries));
            });
        }
    }

    /// <summary>The length, and a hash of 64 blocks spread over the file, which cover all of one up to 4 MB.</summary>
    private static string Fingerprint(string path)
    {
        const int Blocks = 64;
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        long length = RandomAccess.GetLength(file);
        byte[] block = new byte[Math.Min(1 << 16, length / Blocks + 1)];
        var hash = new XxHash64();
        for (int index = 0; index < Blocks; index++)
        {
            long start = Math.Max(length - block.Length, 0) * index / (Blocks - 1);
            hash.Append(block.AsSpan(0, RandomAccess.Read(file, block, start)));
        }

        return $"{length} bytes with checksum {hash.GetCurrentHashAsUInt64():x16}";
    }

    private static ParsedShare<T>? TryRange(MpiJob job, BlockSource source, bool usesMirrors)
    {
        try
        {
            using EntryStream stream = source.Open<T>();
            int notes = stream.Notes.Count;
            ParsedShare<T>? share = stream.TryKeepRange(job.Rank, job.Size) ? Parse(stream, source, job, usesMirrors, 1)
                : null;
            return stream.Notes.Count == notes ? share : null;
        }
        catch (MatrixFileException)
        {
            return null;
        }
    }

    /// <summary>Keeps one batch in <paramref name="every"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private static ParsedShare<T> Parse(EntryStream stream, BlockSource source, MpiJob job, bool usesMirrors, int every)
    {
        var share = new ParsedShare<T>(source, job.Size);
        var batch = new EntryBatch();
        for (long turn = 0; stream.Read(batch); turn++)
        {
            for (int entry = turn % every == job.Rank % every ? 0 : batch.Count; entry < batch.Count; entry++)
            {
                long row = batch.Rows[entry], column = batch.Columns[entry];
                share.ends.Add((row, column));
                share.values?.Add(T.CreateTruncating(batch.Values[entry]));
                share.Splitters.Add(row);
                if (usesMirrors && row != column)
                    share.Splitters.Add(column);
            }
        }

        source.TakeRemarks(stream);
        return share;
    }

    /// <summary>Puts the next entries of a chunk into the lists of their ranks, and returns where it stopped.</summary>
    [MethodImpl(Jit.Hot)]
    private int Address(int chunk, int first, long[] cuts, bool usesMirrors, List<Entry>[] outgoing)
    {
        ReadOnlySpan<(long Row, long Column)> pairs = ends.Chunk(chunk);
        ReadOnlySpan<T> weights = values is null ? default : values.Chunk(chunk);
        int end = Math.Min(pairs.Length, first + RoundEntries);
        for (int index = first; index < end; index++)
        {
            var entry = new Entry(pairs[index].Row, pairs[index].Column, weights.IsEmpty ? T.One : weights[index]);
            int owner = RowLayout.BlockOf(cuts, entry.Row), other = RowLayout.BlockOf(cuts, entry.Column);
            outgoing[owner].Add(entry);
            if (usesMirrors && other != owner)
                outgoing[other].Add(entry);
        }

        return end;
    }

    public readonly record struct Entry(long Row, long Column, T Value);
}
