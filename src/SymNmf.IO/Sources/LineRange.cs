namespace SymNmf.IO.Sources;

/// <summary>One of several ranges of a file, cut at line feeds so that each line lies in exactly one.</summary>
internal sealed class LineRange : ForwardStream
{
    private readonly Stream file;
    private readonly ReadContext context;
    private long remaining;

    /// <summary>Takes a part of what lies from <paramref name="start"/>, where a line begins, to the end.</summary>
    public LineRange(Stream file, long start, int part, int parts, ReadContext context)
    {
        (this.file, this.context) = (file, context);
        long step = (file.Length - start) / parts;
        long end = part == parts - 1 ? file.Length : NextLine(start + step * (part + 1));
        file.Position = part == 0 ? start : NextLine(start + step * part);
        remaining = end - file.Position;
    }

    public override int Read(Span<byte> buffer)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        int count = file.Read(buffer[..(int)Math.Min(buffer.Length, remaining)]);
        remaining -= count;
        return count;
    }

    private long NextLine(long from)
    {
        Span<byte> block = stackalloc byte[4096];
        file.Position = from;
        for (int count; (count = file.Read(block)) > 0; from += count)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (block[..count].IndexOf((byte)'\n') is >= 0 and int feed)
                return from + feed + 1;
        }

        return from;
    }
}
