using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Columns;

/// <summary>The first rows of a table or an edge list as named, typed columns. Readings are judged on it.</summary>
internal sealed class TypedSample
{
    /// <summary>Types the columns of <paramref name="rows"/>, which do not include the header.</summary>
    public TypedSample(List<Fields> rows, int width, string[]? names, NumberSpelling spelling, ReadContext context)
    {
        (Rows, Context, HasNames) = (rows, context, names is not null);
        context.Reserve(400L * width);
        Columns = new Column[width];
        for (int index = 0; index < width; index++)
            Columns[index] = new(rows, index, spelling, index < names?.Length ? new(names[index]) : null);
    }

    public ReadContext Context { get; }

    public List<Fields> Rows { get; }

    public Column[] Columns { get; }

    public bool HasNames { get; }

    /// <summary>The number of empty columns on the left.</summary>
    public int Margin { get; init; }

    /// <summary>The header if it is a row of the file, which then recurs in files joined end to end.</summary>
    public Fields? Header { get; init; }

    /// <summary>Whether the names come from a comment, which may be mere prose.</summary>
    public bool IsCommented { get; init; }

    /// <summary>Whether these are all the rows.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Many columns of whole numbers that are mostly zeros. Their names are terms, and say no roles.</summary>
    public bool LooksLikeCounts
    {
        get
        {
            long zeros = 0, wholes = 0;
            foreach (Column column in Columns)
            {
                zeros += column.Zeros;
                wholes += column.IsNumeric ? 1 : 0;
            }

            return wholes >= 8 && 2 * zeros > wholes * Rows.Count;
        }
    }

    /// <summary>Whether the rows, as far as they go, are those of a symmetric matrix.</summary>
    public static bool IsSymmetric(List<Fields> rows, int margin, int width, bool isWhole)
    {
        if (rows.Count < 2 || (isWhole ? rows.Count != width - margin : rows.Count > width - margin))
            return false;
        for (int row = 0; row < rows.Count; row++)
        {
            for (int column = 0; column < row; column++)
            {
                if (!rows[row][margin + column].SequenceEqual(rows[column][margin + row]))
                    return false;
            }
        }

        return true;
    }

    public bool IsSymmetric() => IsSymmetric(Rows, Margin, Columns.Length, IsWhole);

    /// <summary>The column that an option names, or null if the option is not given.</summary>
    public Column? Find(string? choice, string flag) =>
        choice is null ? null : Columns[Chooser().One(choice, flag)];

    public ColumnChooser Chooser() =>
        new(Columns.Length, HasNames ? Array.ConvertAll(Columns, column => column.Name?.Text ?? "") : null, Context);

    public InputColumn[] Describe(ColumnRole[] roles) =>
        Array.ConvertAll(Columns, column => new InputColumn(column.Name?.Text, roles[column.Index]));
}
