namespace SymNmf.IO.Text;

/// <summary>One record split into trimmed, unquoted fields. It is reused from record to record.</summary>
internal sealed class Fields
{
    /// <summary>As a separator, a space stands for any run of spaces and tabs.</summary>
    public const byte Whitespace = (byte)' ';

    private byte[] text = new byte[64];
    private int[] ends = new int[8];

    /// <summary>The number of fields, empty ones included.</summary>
    public int RawCount { get; private set; }

    /// <summary>The number of fields up to the last that is not empty.</summary>
    public int Count { get; private set; }

    public long Line { get; set; }

    /// <summary>A field, which is empty past the end of the record.</summary>
    public ReadOnlySpan<byte> this[int index] => index >= Count ? default : text.AsSpan()[(index == 0 ? 0 : ends[index - 1])..ends[index]];

    public bool StartsWithQuote { get; private set; }

    public static Fields Of(IEnumerable<string> texts)
    {
        var fields = new Fields();
        string record = string.Join(
            ',', texts.Select(text => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""));
        fields.Split(Encoding.UTF8.GetBytes(record), (byte)',');
        return fields;
    }

    public string Text(int index) => TextEncoding.Decode(this[index]);

    public bool SameAs(Fields other)
    {
        int index = 0;
        while (index < Count && this[index].SequenceEqual(other[index]))
            index++;
        return index == Count && index == other.Count;
    }

    /// <summary>Removes spaces, tabs and no-break spaces from both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> field)
    {
        while (field is [(byte)' ' or (byte)'\t', ..] or [0xC2, 0xA0, ..])
            field = field[(field[0] == 0xC2 ? 2 : 1)..];
        while (field is [.., (byte)' ' or (byte)'\t'] or [.., 0xC2, 0xA0])
            field = field[..^(field[^1] == 0xA0 ? 2 : 1)];
        return field;
    }

    /// <summary>Returns false if the record ends inside quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Split(ReadOnlySpan<byte> record, byte separator)
    {
        if (text.Length < record.Length)
            text = new byte[record.Length + record.Length / 2];
        RawCount = Count = 0;
        byte otherSeparator = separator == Whitespace ? (byte)'\t' : separator;
        if (separator == Whitespace)
            record = Trim(record);
        StartsWithQuote = record is [(byte)'"', ..];
        bool bracketsClose = true;
        for (int at = 0, used = 0; at <= record.Length; at++)
        {
            while (at < record.Length && record[at] is (byte)' ' or (byte)'\t' && (separator == Whitespace || record[at] != separator))
                at++;

            // As in a shell, a lone # among words starts a comment.
            if (separator == Whitespace && record[at..] is [(byte)'#', (byte)' ', ..])
                break;
            int first = used;
            if (at < record.Length && record[at] == '"' && !Unquote(record, ref at, ref used))
                return false;
            if (at < record.Length && record[at] is (byte)'(' or (byte)'{' && bracketsClose)
                bracketsClose = CopyBracketed(record, separator, ref at, ref used);
            while (at < record.Length && record[at] != separator && record[at] != otherSeparator)
                text[used++] = record[at++];
            ReadOnlySpan<byte> field = Trim(text.AsSpan(first, used - first));
            if (field.Length != used - first)
                field.CopyTo(text.AsSpan(first));
            used = first + field.Length;

            if (RawCount == ends.Length)
                Array.Resize(ref ends, 2 * RawCount);
            ends[RawCount++] = used;
            if (used > first)
                Count = RawCount;
        }

        return true;
    }

    /// <summary>Python's tuples and dictionaries hold separators of their own. Returns false if one is open.</summary>
    private bool CopyBracketed(ReadOnlySpan<byte> record, byte separator, ref int at, ref int used)
    {
        int depth = 0, end = at;
        for (; end < record.Length && record[end] != '\t' && (depth > 0 || record[end] != separator); end++)
            depth += record[end] is (byte)'(' or (byte)'{' ? 1 : record[end] is (byte)')' or (byte)'}' ? -1 : 0;
        if (depth != 0)
            return false;
        record[at..end].CopyTo(text.AsSpan(used));
        (used, at) = (used + end - at, end);
        return true;
    }

    private bool Unquote(ReadOnlySpan<byte> record, ref int at, ref int used)
    {
        for (at++; at < record.Length; at++)
        {
            if (record[at] == '"' && (++at == record.Length || record[at] != '"'))
                return true;
            text[used++] = record[at];
        }

        return false;
    }
}
