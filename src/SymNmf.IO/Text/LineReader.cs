using SymNmf.IO.Sources;

namespace SymNmf.IO.Text;

/// <summary>Streams lines that end in LF, CRLF or CR. It can return to a mark, so that a format can be guessed from a pipe.</summary>
internal sealed class LineReader(InputSource source)
{
    private Stream stream = TextEncoding.Open(source);
    private byte[] buffer = new byte[1 << 16];
    private int position;
    private int end;
    private int mark = -1;
    private long markLine;
    private bool exhausted;

    public ReadContext Context { get; } = source.Context;

    /// <summary>The number of the line read last, counted from 1.</summary>
    public long Line { get; private set; }

    /// <summary>The bytes at hand after the last line, for scanners that take many lines at once.</summary>
    public ReadOnlySpan<byte> Buffered => buffer.AsSpan(position, end - position);

    public int BytesSinceMark => position - mark;

    public bool IsMarked => mark >= 0;

    public void Skip(int bytes, int lines)
    {
        position += bytes;
        Line += lines;
    }

    public void Mark() => (mark, markLine) = (position, Line);

    public void ReturnToMark() => (position, Line, mark) = (mark, markLine, -1);

    public void DropMark() => mark = -1;

    /// <summary>Goes on with one range of the remaining lines, if the file can be cut. Line numbers are lost.</summary>
    public bool TryKeepRange(int part, int parts)
    {
        if (stream != source.Content || !source.CanSeek)
            return false;
        long start = source.Content.Consumed - Buffered.Length;
        stream = source.Range(start, part, parts);
        (position, end, mark, exhausted) = (0, 0, -1, false);
        return true;
    }

    /// <summary>The line stays valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            ReadOnlySpan<byte> rest = Buffered;
            int length = rest.IndexOfAny((byte)'\n', (byte)'\r');
            if ((length < 0 ? rest.Length : length) > Context.Options.MaxLineBytes)
                throw Context.Error(Line + 1, $"the line is longer than the limit of {Context.Options.MaxLineBytes} bytes. Check that this is the right file, with one row a line.");

            // A CR at the very end may be half of a CRLF.
            if (exhausted || (length >= 0 && (rest[length] == '\n' || length + 1 < rest.Length)))
            {
                line = length < 0 ? rest.TrimEnd((byte)0x1A) : rest[..length];
                if (rest.IsEmpty)
                    return false;
                Skip(length < 0 ? rest.Length : length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1), 1);

                // Files joined end to end carry a byte-order mark at each seam.
                if (line is [0xEF, 0xBB, 0xBF, ..])
                    line = line[3..];
                return true;
            }

            Fill();
        }
    }

    private void Fill()
    {
        int keep = mark >= 0 ? mark : position;
        int kept = end - keep;
        if (kept >= 1 << 30)
            throw Context.Error(Line + 1, "a gigabyte of text holds no complete row. Check that this is the right file.");
        bool grows = kept > buffer.Length / 2 && buffer.Length < 1 << 30;

        // A long line is also copied into the sample, and into fields.
        Context.Reserve(grows ? 6.0 * buffer.Length : 0);
        byte[] target = grows ? new byte[2 * buffer.Length] : buffer;
        buffer.AsSpan(keep, kept).CopyTo(target);
        buffer = target;
        position -= keep;
        mark = Math.Min(mark, 0);
        end = kept + stream.ReadAtLeast(buffer.AsSpan(kept), buffer.Length - kept, throwOnEndOfStream: false);
        exhausted = end < buffer.Length;
    }
}
