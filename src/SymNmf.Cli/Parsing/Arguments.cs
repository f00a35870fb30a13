namespace SymNmf.Cli.Parsing;

/// <summary>The flags as typed, read as numbers and choices. A bad value is a usage error that names its flag.</summary>
internal sealed class Arguments(Verb verb, string input, Dictionary<string, string> values, string typed)
{
    public Verb Verb => verb;

    public string Typed => typed;

    /// <summary>The MODEL of predict.</summary>
    public string? Model { get; init; }

    public string Input => input.Length > 0 || verb == Verb.Doctor ? input : throw ToolException.Usage("INPUT is empty. Name a file, or - for standard input.");

    public bool Has(Flag flag) => values.ContainsKey(flag.Name);

    public string? Text(Flag flag) =>
        !values.TryGetValue(flag.Name, out string? text) ? null
        : text is "" or ['-', '-', ..] ? throw ToolException.Usage($"{flag} needs a value: {flag.Value}.")
        : text;

    /// <summary>One of the words that the flag lists, in lower case.</summary>
    public string? Choice(Flag flag)
    {
        if (Text(flag)?.ToLowerInvariant() is not { } word)
            return null;
        return Array.IndexOf(flag.Value!.Split('|'), word) >= 0 ? word : throw Invalid(flag, "one of " + flag.Value.Replace("|", ", ", StringComparison.Ordinal));
    }

    public long? Long(Flag flag) =>
        Text(flag) is not { } text ? null
        : long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value) ? value
        : throw Invalid(flag, "a whole number");

    public int? Whole(Flag flag, int least, int most = int.MaxValue, string? otherWord = null)
    {
        if (Text(flag) is not { } text || text == otherWord)
            return null;
        return int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most ? value
            : throw Invalid(flag, $"a whole number from {least}{(most < int.MaxValue || text.Length > 9 ? $" to {most}" : " up")}{(otherWord is null ? "" : $", or {otherWord}")}");
    }

    /// <summary>A finite number, 0 or more.</summary>
    public double? Number(Flag flag) => Text(flag) is not { } text ? null : Parse(text) is >= 0 and < double.PositiveInfinity and var value ? value : throw Invalid(flag, "a number, 0 or more");

    public double? Share(Flag flag) => Text(flag) is not { } text ? null : Parse(text) is > 0 and <= 1 and var value ? value : throw Invalid(flag, "above 0 and at most 1");

    public TimeSpan? Seconds(Flag flag) =>
        Text(flag) is not { } text ? null : Parse(text) is >= 0 and <= 1e9 and var value ? TimeSpan.FromSeconds(value) : throw Invalid(flag, "a number of seconds from 0 to 1e9");

    /// <summary>A size with an optional K, M, G or T, in powers of 1000 like those in the library's messages.</summary>
    public long? Bytes(Flag flag)
    {
        if (Text(flag)?.ToUpperInvariant() is not { } text)
            return null;
        text = text.EndsWith('B') ? text[..^1] : text;
        int power = text.Length == 0 ? 0 : "KMGT".IndexOf(text[^1], StringComparison.Ordinal) + 1;
        return Parse(power == 0 ? text : text[..^1]) * Math.Pow(1000, power) is >= 1 and <= 9e18 and var value ? (long)value : throw Invalid(flag, "a size such as 500M or 16G");
    }

    private static double Parse(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private ToolException Invalid(Flag flag, string rule) => ToolException.Usage($"{flag} is '{values[flag.Name]}', and must be {rule}.");
}
