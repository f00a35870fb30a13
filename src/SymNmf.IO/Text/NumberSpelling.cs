using SymNmf.IO.Sources;

namespace SymNmf.IO.Text;

/// <summary>Parses numbers as people and spreadsheets spell them: decimal commas, grouped digits, Fortran exponents.</summary>
/// <param name="decimalMark">'.' or ',', or, if the file does not show which it uses, ';' where that is the separator and 0 elsewhere.</param>
internal sealed class NumberSpelling(char decimalMark)
{
    public static NumberSpelling Point { get; } = new('.');

    private static NumberSpelling Comma { get; } = new(',');

    public bool HasDecimalComma => decimalMark == ',';

    /// <summary>Whether the text is a number under either decimal mark, NaN and infinity included.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> text) => Point.TryGuess(text, out _);

    /// <summary>Whether the text is how spreadsheets, R or databases mark a missing value.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> text) => text.IsEmpty || (text.Length <= 7
        && text[0] is (byte)'n' or (byte)'N' or (byte)'#' or (byte)'?' or (byte)'-' or (byte)'<' or (byte)'\\'
        or (byte)'.'
        && TextEncoding.Decode(text).ToUpperInvariant() is "NA" or "N/A" or "#N/A" or "NULL" or "NONE" or "?" or "-"
            or "#DIV/0!" or "#VALUE!" or "<NA>" or "\\N" or ".");

    public static bool IsMissingOrNaN(ReadOnlySpan<byte> text) =>
        IsMissing(text) || Ascii.EqualsIgnoreCase(text.TrimStart("+-"u8), "nan"u8);

    /// <summary>
    /// The spellings of "missing" that programs write, which are safe to assume where any text is an id.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsMissingId(ReadOnlySpan<byte> text) => text.Length is >= 2 and <= 4
        && text[1] is (byte)'A' or (byte)'a' or (byte)'/' or (byte)'N' or (byte)'U' or (byte)'u' or (byte)'o'
        && text[0] is (byte)'N' or (byte)'n' or (byte)'#' or (byte)'<' or (byte)'\\'
        && Encoding.Latin1.GetString(text) is "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NULL" or "null"
            or "None" or "<NA>" or "\\N";

    /// <summary>Parses under this decimal mark, or else under either. It is quick to turn down a name.</summary>
    public bool TryGuess(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        if (text.IsEmpty || (char.IsAsciiLetter((char)text[0])
            && (text.Length > 8 || text.ContainsAnyInRange((byte)' ', (byte)'9') || !"intfINTF"u8.Contains(text[0]))))
        {
            return false;
        }

        return TryParse(text, out value) || (this != Point && Point.TryParse(text, out value))
            || Comma.TryParse(text, out value);
    }

    /// <summary>Takes the decimal mark from the numbers that can be read in only one way.</summary>
    public static NumberSpelling Detect(List<Fields> rows, byte separator)
    {
        int points = 0, commas = 0;
        foreach (Fields row in rows)
        {
            for (int column = 0; column < row.Count; column++)
            {
                ReadOnlySpan<byte> field = row[column];
                if (field.Contains((byte)',') || (points == 0 || commas > 0) && field.Contains((byte)'.'))
                {
                    bool point = Point.TryParse(field, out _), comma = Comma.TryParse(field, out _);
                    points += point && !comma ? 1 : 0;
                    commas += comma && !point ? 1 : 0;
                }
            }
        }

        return commas > points ? Comma : points > 0 ? Point : new(separator == ';' ? ';' : '\0');
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParse(ReadOnlySpan<byte> text, out double value) =>
        (!(HasDecimalComma && text.Contains((byte)'.')) && PlainNumber.TryParse(text, out value)) || TryRespell(text, out value);

    /// <summary>Parses a field into a finite number, or refuses it with its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Parse(Fields fields, int column, ReadContext context) =>
        TryParse(fields[column], out double value) && context.Holds(value) ? value : throw Refuse(fields, column, context);

    public MatrixFileException Refuse(Fields fields, int column, ReadContext context)
    {
        string shown = $"{ReadContext.Show(fields.Text(column))} in column {column + 1}";
        return context.Error(fields.Line,
            TryParse(fields[column], out double value) ? $"{shown} {ReadContext.WhyNotHeld(value)}"
            : IsMissing(fields[column])
            ? $"the value in column {column + 1} is missing. Fill it in, or add --missing drop."
            : IsNumber(fields[column]) ? $"{shown} does not show, or does not match, the file's decimal mark. Write numbers with a decimal point and no thousands separator."
            : $"{shown} is not a number. Correct it, or remove the row or column.");
    }

    private bool TryRespell(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        if (text.Length is 0 or > 64)
            return false;
        string number = TextEncoding.Decode(text).Replace('\u2212', '-').ToUpperInvariant();
        if (number.TrimStart('+', '-') is "INF" or "NAN" or "TRUE" or "FALSE")
        {
            value = number switch { "TRUE" => 1, "FALSE" => 0, _ => number[^1] == 'F' ? double.PositiveInfinity : double.NaN };
            return true;
        }

        if (decimalMark is not ('.' or ','))
        {
            // "1,234" can be read both ways. Semicolons go with decimal commas; elsewhere it is refused.
            bool point = Point.TryParse(text, out value), comma = Comma.TryParse(text, out double other);
            bool agree = point && comma && value == other;
            value = comma ? other : value;
            return agree || point != comma || (comma && decimalMark == ';');
        }

        int wholeEnd = number.IndexOf(decimalMark, StringComparison.Ordinal) is >= 0 and int found ? found : number.Length;
        string whole = Ungroup(number[..wholeEnd]);
        return !whole.Contains('.', StringComparison.Ordinal) && double.TryParse(
            (whole + number[wholeEnd..].Replace(decimalMark, '.')).Replace('D', 'E'), NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value);
    }

    /// <summary>Removes thousands separators if they stand exactly where they should.</summary>
    private static string Ungroup(string whole)
    {
        ReadOnlySpan<char> digits = whole.AsSpan().TrimStart("+-");
        if (digits.Length < 5 || digits.Length % 4 == 0 || digits[0] == '0' || digits[^4] is not (',' or '.' or ' ' or '\'' or '\u2019' or '\u00A0' or '\u202F'))
            return whole;
        for (int at = 0; at < digits.Length; at++)
        {
            if ((digits.Length - at) % 4 == 0 ? digits[at] != digits[^4] : !char.IsAsciiDigit(digits[at]))
                return whole;
        }

        return whole.Replace(digits[^4].ToString(), "", StringComparison.Ordinal);
    }
}
