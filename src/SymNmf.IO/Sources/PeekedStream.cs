namespace SymNmf.IO.Sources;

/// <summary>Shows the first bytes of a stream without losing them, and enforces the size limit and cancellation on the rest.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private readonly Stream inner;
    private readonly ReadContext context;
    private readonly byte[] head = new byte[520];
    private readonly int headLength;
    private long position;

    public PeekedStream(Stream inner, ReadContext context)
    {
        this.inner = inner;
        this.context = context;
        headLength = inner.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public long Consumed => position;

    public override int Read(Span<byte> buffer)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        int count = 0;
        if (position < headLength)
        {
            count = Math.Min(buffer.Length, headLength - (int)position);
            Head.Slice((int)position, count).CopyTo(buffer);
        }
        else if (headLength == head.Length)
        {
            // A short head means that the end was seen, and a terminal would wait if asked again.
            count = inner.Read(buffer);
        }

        position += count;
        context.BytesRead = Math.Max(context.BytesRead, position);
        context.CheckBytes(position);
        return count;
    }
}
