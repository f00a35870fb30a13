using SymNmf.IO.Sources;

namespace SymNmf.IO.Columns;

/// <summary>Finds the columns that options name: by name, else by number from 1 or a range such as 2-5.</summary>
internal sealed class ColumnChooser(int width, string[]? names, ReadContext context)
{
    private const int MostListed = 20;

    public int One(string choice, string flag) => Range(choice, flag) is var (first, last) && first == last ? first
        : throw context.Error($"{flag} takes one column, and {ReadContext.Show(choice)} is several.");

    /// <summary>Whether <see cref="One"/> would find a column.</summary>
    public bool Has(string? choice) =>
        choice is not null && (Named(choice) >= 0 || (Number(choice) is > 0 and int number && number <= width));

    /// <summary>For each column, whether one of the choices names it.</summary>
    public bool[] Many(IReadOnlyList<string>? choices, string flag)
    {
        bool[] chosen = new bool[width];
        foreach (string choice in choices ?? [])
        {
            (int first, int last) = Range(choice, flag);
            chosen.AsSpan(first..(last + 1)).Fill(true);
        }

        return chosen;
    }

    private (int First, int Last) Range(string choice, string flag)
    {
        if (Named(choice) is >= 0 and int named)
            return (named, named);

        string[] ends = choice.Split('-');
        int first = Number(ends[0]), last = ends is [_, ""] ? width : Number(ends[^1]);
        if (ends.Length <= 2 && first >= 1 && first <= last && last <= width)
            return (first - 1, last - 1);
        string offer = names is null ? ""
            : $", or one of {string.Join(", ", names.Take(MostListed).Select(ReadContext.Show))}"
                + (width > MostListed ? " and so on" : "");
        throw context.Error($"there is no column {ReadContext.Show(choice)} for {flag}. "
            + $"Give a number from 1 to {width}{offer}.");
    }

    private int Named(string choice) => names is null ? -1
        : Array.IndexOf(names, choice) is >= 0 and int exact ? exact
        : Array.FindIndex(names, name => name.Equals(choice, StringComparison.OrdinalIgnoreCase));

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;
}
