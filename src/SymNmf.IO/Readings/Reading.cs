using SymNmf.IO.Columns;

namespace SymNmf.IO.Readings;

/// <summary>One way to understand a whole file: a role for each column, and the weight of the evidence.</summary>
internal abstract class Reading(TypedSample sample)
{
    /// <summary>A reading is clearly the best if it leads by this much.</summary>
    public const double ClearLead = 2;

    /// <summary>What a table of numbers scores when nothing more speaks for it.</summary>
    public const double PlainTable = 2;

    private const int MostListed = 10;

    public TypedSample Sample => sample;

    public ColumnRole[] Roles { get; } = new ColumnRole[sample.Columns.Length];

    public double Score { get; set; }

    /// <summary>Why the file may be of another kind, as a clause that ends in the flags to choose with.</summary>
    public string? KindDoubt { get; set; }

    /// <summary>Settles what only the chosen reading needs, and tells the user what it leaves out.</summary>
    public abstract void Adopt();

    /// <summary>The role of a column that the reading does not use.</summary>
    protected static ColumnRole SpareRole(Column column) =>
        column.Type == ColumnType.Empty ? ColumnRole.Unused
        : column.IsTime || column.LooksLikeTimes ? ColumnRole.Time
        : column.Name is { IsLabel: true } && column.Type is ColumnType.Whole or ColumnType.Name ? ColumnRole.Label
        : column.CountsRows && column.Rows > 2 ? ColumnRole.RowNumber
        : column.Name is { IsId: true } ? ColumnRole.Id
        : column.Type is ColumnType.Name or ColumnType.Text ? ColumnRole.Text : ColumnRole.Unused;

    protected void NoteLeftOut(List<Column> columns, string advice)
    {
        if (columns.Count == 0)
            return;
        List<string> listed = columns[..Math.Min(columns.Count, MostListed)].ConvertAll(column =>
            column.Shown + Roles[column.Index] switch
            {
                ColumnRole.RowNumber => " (row numbers)",
                ColumnRole.Id => " (ids)",
                ColumnRole.Time => " (times)",
                ColumnRole.Label => " (labels)",
                ColumnRole.Text => " (text)",
                _ => column.Type == ColumnType.Empty ? " (empty)" : "",
            });
        string more = columns.Count > MostListed ? $" and {columns.Count - MostListed} more" : "";
        sample.Context.Notes.Add(
            $"{Plural.Of(columns.Count, "column was", "columns were")} left out: "
                + $"{string.Join(", ", listed)}{more}.{advice}");
    }
}
