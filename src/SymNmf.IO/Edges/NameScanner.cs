using SymNmf.IO.Readings;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>
/// The fast path for edges with names or with further columns. Like <see cref="EntryScanner"/>, it stops before any
/// line that is not plain, which the general parser then reads or refuses.
/// </summary>
internal sealed unsafe class NameScanner
{
    private const int MinimumBytes = 4096;

    // The look-ups of this many lines overlap.
    private const int Group = 32;

    private readonly bool[] endsField = new bool[256];
    private readonly byte separator;
    private readonly byte otherSeparator;
    private readonly int source;
    private readonly int target;
    private readonly int weight;
    private readonly int width;
    private readonly byte[] headerSource;
    private readonly NameTable? names;
    private readonly Pending[] pending = new Pending[2 * Group];

    public NameScanner(byte separator, EdgeReading reading, NameTable? names)
    {
        (this.separator, this.names) = (separator, names);
        otherSeparator = separator == Fields.Whitespace ? (byte)'\t' : separator;
        (source, target, weight) = (reading.Source.Index, reading.Target.Index, reading.Weight?.Index ?? -1);
        width = reading.Roles.Length;
        headerSource = reading.Sample.Header is { } header ? header[source].ToArray() : [];
        foreach (byte stop in (ReadOnlySpan<byte>)[0, (byte)'\n', (byte)'\r', (byte)'"', separator, otherSeparator])
            endsField[stop] = true;
    }

    public void Scan(LineReader lines, EntryBatch batch)
    {
        while (lines.Buffered.Length >= MinimumBytes && ScanGroup(lines, batch) == Group)
            continue;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ScanGroup(LineReader lines, EntryBatch batch)
    {
        // Up to the last line end but one byte, every scan stops by itself and a CRLF is whole.
        ReadOnlySpan<byte> text = lines.Buffered;
        int whole = text[..^1].LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        int first = batch.Count, most = Math.Min(Group, EntryBatch.Capacity - first), count = 0;
        fixed (byte* start = text)
        {
            byte* line = start;
            for (; count < most && line < start + whole; count++)
            {
                byte* next = ScanLine(line, 2 * count, lines.Context.Largest, out batch.Values[first + count]);
                if (next is null)
                    break;
                line = next;
            }

            Span<Pending> ends = pending.AsSpan(0, 2 * count);
            foreach (ref Pending end in ends)
            {
                if (end.Number < 0)
                    names!.PrefetchText(end.Digest);
            }

            for (int end = 0; end < ends.Length; end++)
            {
                ref Pending id = ref ends[end];
                long code = id.Number >= 0 ? id.Number : ~names!.Intern(new(id.Start, id.Length), id.Digest);
                (end % 2 == 0 ? batch.Rows : batch.Columns)[first + end / 2] = code;
            }

            lines.Skip((int)(line - start), count);
        }

        batch.Count += count;
        return count;
    }

    /// <summary>Returns the start of the next line, or null if this one is not plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte* ScanLine(byte* at, int slot, double largest, out double value)
    {
        value = 1;
        bool[] stops = endsField;
        for (int column = 0; column < width; column++, at++)
        {
            // These may begin a comment, a tuple, a byte-order mark or padding.
            if (*at is (byte)' ' or (byte)'\t' or (byte)'#' or (byte)'%' or (byte)'(' or (byte)'{' or 0xC2 or 0xEF)
                return null;
            bool isQuoted = *at == '"';
            byte* field = isQuoted ? ++at : at;
            while (!stops[*at] || (isQuoted && (*at == separator || *at == otherSeparator)))
                at++;
            var text = new ReadOnlySpan<byte>(field, (int)(at - field));
            if (isQuoted && *at++ != '"')
                return null;
            if (column == width - 1 ? *at is not ((byte)'\n' or (byte)'\r') : *at != separator && *at != otherSeparator)
                return null;
            bool isPlain = column == source ? Note(text, field, slot) && !text.SequenceEqual(headerSource)
                : column == target ? Note(text, field, slot + 1)
                : column != weight || (PlainNumber.TryParse(text, out value) && Math.Abs(value) <= largest);
            if (!isPlain)
                return null;
        }

        return at[-1] == '\r' && *at == '\n' ? at + 1 : at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Note(ReadOnlySpan<byte> id, byte* start, int slot)
    {
        ref Pending end = ref pending[slot];
        if (id.IsEmpty)
            return false;
        if (id[0] <= '9' && PlainNumber.TryParseId(id, out end.Number))
            return true;
        if (names is null || Fields.Trim(id).Length != id.Length || NumberSpelling.IsMissingId(id))
            return false;
        end = new() { Number = -1, Start = start, Length = id.Length, Digest = NameTable.DigestOf(id) };
        names.PrefetchSlot(end.Digest);
        return true;
    }

    /// <summary>An end that is a plain number, or else a name that is yet to be looked up.</summary>
    private struct Pending
    {
        public long Number;
        public byte* Start;
        public int Length;
        public NameTable.Digest Digest;
    }
}
