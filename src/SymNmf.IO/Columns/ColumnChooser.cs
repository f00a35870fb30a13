using SymNmf.IO.Sources;

namespace SymNmf.IO.Columns;

/// <summary>Finds the columns that options name: by name, else by number from 1 or a range such as 2-5.</summary>
internal sealed class ColumnChooser(int width, string[]? names, ReadContext context)
{
    private const int MostListed = 20;

    private Dictionary<string, int>? places;

    public int One(string choice, string flag) => Range(choice, flag) is var (first, last) && first == last ? first
        : throw context.Error($"{flag} takes one column, and {ReadContext.Show(choice)} is several.");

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
        places ??= (names ?? []).Index().DistinctBy(name => name.Item)
            .ToDictionary(name => name.Item, name => name.Index);
        int named = places.GetValueOrDefault(choice, -1);
        if (named < 0 && names is not null)
            named = Array.FindIndex(names, name => name.Equals(choice, StringComparison.OrdinalIgnoreCase));
        if (named >= 0)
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

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;
}
