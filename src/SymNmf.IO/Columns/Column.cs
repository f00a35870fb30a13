using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Columns;

/// <summary>What most values of a column are. Attributes are NetworkX's dictionaries.</summary>
internal enum ColumnType { Empty, Whole, Real, Time, Name, Text, Attributes }

/// <summary>One column of a sample, typed by its values.</summary>
internal sealed class Column
{
    private readonly List<Fields> rows;

    public Column(List<Fields> rows, int index, NumberSpelling spelling, ColumnName? name = null)
    {
        (this.rows, Index, Name) = (rows, index, name);
        int times = 0, dictionaries = 0, spaces = 0, steps = 0, rises = 0, falls = 0;
        double previous = 0;
        foreach (Fields row in rows)
        {
            ReadOnlySpan<byte> field = row[index];
            bool isPlain = PlainNumber.TryParseId(field, out long whole);
            double value = whole;
            if (!isPlain && !spelling.TryGuess(field, out value))
            {
                Words += NumberSpelling.IsMissing(field) ? 0 : 1;
                times += IsDateOrTime(field) ? 1 : 0;
                dictionaries += field is [(byte)'{', .., (byte)'}'] ? 1 : 0;
                spaces += field.Count((byte)' ');
                continue;
            }

            if (double.IsNaN(value))
                continue;
            Fractions += double.IsInteger(value) ? 0 : 1;
            Measurements += !isPlain && field.ContainsAny(".,-+"u8) ? 1 : 0;
            Zeros += value == 0 ? 1 : 0;
            if (Numbers++ > 0)
            {
                steps += value == previous + 1 ? 1 : 0;
                rises += value > previous ? 1 : 0;
                falls += value < previous ? 1 : 0;
            }

            (Min, Max, previous) = (Math.Min(Min, value), Math.Max(Max, value), value);
        }

        Type = Words + Numbers == 0 ? ColumnType.Empty
            : Words < Numbers ? (Fractions > 0 ? ColumnType.Real : ColumnType.Whole)
            : 2 * dictionaries > Words ? ColumnType.Attributes
            : 2 * times > Words ? ColumnType.Time
            : spaces >= 5 * Words ? ColumnType.Text : ColumnType.Name;
        bool isAllWhole = Type == ColumnType.Whole && Numbers == rows.Count;
        IsSorted = isAllWhole && falls == 0;
        Ascends = isAllWhole && rises == Numbers - 1;
        IsConsecutive = isAllWhole && steps == Numbers - 1;
    }

    public int Index { get; }

    public ColumnName? Name { get; }

    public ColumnType Type { get; }

    public int Rows => rows.Count;

    /// <summary>How many values are neither numbers nor missing.</summary>
    public int Words { get; }

    public int Numbers { get; }

    public int Fractions { get; }

    /// <summary>How many numbers are written with a sign or a decimal mark, as ids are not.</summary>
    public int Measurements { get; }

    public int Zeros { get; }

    public double Min { get; } = double.PositiveInfinity;

    public double Max { get; } = double.NegativeInfinity;

    /// <summary>Whole numbers that never fall.</summary>
    public bool IsSorted { get; }

    /// <summary>Whole numbers that always rise.</summary>
    public bool Ascends { get; }

    /// <summary>Whole numbers that rise by one.</summary>
    public bool IsConsecutive { get; }

    public bool IsNumeric => Type is ColumnType.Whole or ColumnType.Real;

    public bool CountsRows => IsConsecutive && Min is 0 or 1;

    /// <summary>Unix times from 1990 to 2040 in seconds or a finer unit, or dates such as 20210301.</summary>
    public bool LooksLikeTimes => IsNumeric && Words == 0
        && (IsEpoch(1) || IsEpoch(1e3) || IsEpoch(1e6) || IsEpoch(1e9) || (Min >= 19_500_101 && Max <= 20_401_231));

    public bool IsTime => Type == ColumnType.Time || (IsNumeric && Name is { IsTime: true });

    /// <summary>The sampled values as typed.</summary>
    public List<string> Values => field ??= rows.ConvertAll(row => row.Text(Index));

    public HashSet<string> Distinct => field ??= [.. Values];

    public bool IsUnique => Distinct.Count == Rows;

    /// <summary>What messages call it: its name in quotes, or its number from 1.</summary>
    public string Shown => Name is { Text.Length: > 0 } ? ReadContext.Show(Name.Text) : $"{Index + 1}";

    /// <summary>What to type after a flag to mean it.</summary>
    public string Typed => Name is { Text: [>= 'A', ..] text } && text.Length < 40 && Shown == $"'{text}'"
        && !text.AsSpan().ContainsAny(" ,()'") ? text : $"{Index + 1}";

    /// <summary>Whether the text starts like 2021-03-01, 1/3/21, 01.03.2021 or 09:30.</summary>
    public static bool IsDateOrTime(ReadOnlySpan<byte> text)
    {
        int first = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        if (first is not (1 or 2 or 4) || !"-/.:"u8.Contains(text[first]))
            return false;
        ReadOnlySpan<byte> rest = text[(first + 1)..];
        int second = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        if (second < 0)
            return text[first] == ':' && rest.Length == 2;

        // An IP address has a third point.
        return second is 1 or 2 && rest[second] == text[first]
            && rest[second..] is [_, >= (byte)'0' and <= (byte)'9', ..]
            && text.Count((byte)'.') < 3;
    }

    private bool IsEpoch(double unit) => Min >= 6.3e8 * unit && Max <= 2.21e9 * unit;
}
