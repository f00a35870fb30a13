using SymNmf.IO.Columns;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Readings;

/// <summary>Each row is a row of the matrix, perhaps with a name, a label and other columns beside it.</summary>
internal sealed class TableReading : Reading
{
    private const int FewestToCount = 8;

    private readonly bool[] isChosen;
    private readonly bool[] isSkipped;
    private readonly bool namesAreData;
    private readonly bool hasAxes;

    public TableReading(TypedSample sample)
        : base(sample)
    {
        ReadOptions options = sample.Context.Options;
        ColumnChooser chooser = sample.Chooser();
        isChosen = chooser.Many(options.Columns, "--columns");
        isSkipped = chooser.Many(options.SkipColumns, "--skip-columns");
        Truth = sample.Find(options.TruthColumn, "--truth-column");
        Column[] columns = sample.Columns[sample.Margin..];
        hasAxes = Array.Exists(columns, column => column.Name?.Key == "x")
            && Array.Exists(columns, column => column.Name?.Key == "y");
        RowNames = sample.Find(options.IdColumn, "--id-column") ?? (NamesRows(columns) ? columns[0] : null);

        // In a matrix of counts or of named vertices, "class" and "id" are names like any other.
        namesAreData = sample.LooksLikeCounts || (RowNames is { Words: > 0 } names
            && Array.Exists(columns, column => column != names && column.Name?.Text == names.Values[0]));
        int reals = 0;
        foreach (Column column in columns)
        {
            Roles[column.Index] = RoleOf(column);
            if (Roles[column.Index] == ColumnRole.Coordinate)
                Coordinates.Add(column);
            reals += column.Type == ColumnType.Real ? 1 : 0;
        }

        // Three edges hardly ever spell a symmetric matrix, but two edges of a path do.
        double symmetry = sample.HasNames || !sample.IsSymmetric() ? 0 : columns.Length == 2 ? 3 : 8;
        double axes = Coordinates is [{ Name.Key: "x" }, { Name.Key: "y" }, ..] ? 4 : 0;
        Score = Coordinates.Count == 0 ? double.NegativeInfinity
            : PlainTable + Math.Clamp(reals - 1, 0, 3) + symmetry + axes;
    }

    public List<Column> Coordinates { get; } = [];

    public Column? RowNames { get; }

    public Column? Truth { get; }

    /// <summary>Whether the first coordinate counts the sampled rows, which only all rows can confirm.</summary>
    public bool MayCountRows { get; private set; }

    /// <summary>The columns that were left out for holding no numbers, where a number would be a surprise.</summary>
    public List<Column> Wordy { get; } = [];

    private ReadContext Context => Sample.Context;

    public override void Adopt()
    {
        if (Coordinates.Count == 0)
        {
            throw Context.Error(Sample.Rows.Count > 0 ? Sample.Rows[0].Line : 1,
                "no column holds numbers. Give a matrix, a table of points, an edge list (--as edges), or raw text "
                + "(--as text, or --column NAME)." + FirstRow);
        }

        if (RowNames is { Name.Text.Length: > 0 } && Context.Options.IdColumn is null)
            Context.Notes.Add($"Column {RowNames.Shown} was taken for the row names.");
        List<Column> leftOut = [];
        foreach (Column column in Sample.Columns.AsSpan(Sample.Margin))
        {
            if (Roles[column.Index] == ColumnRole.Coordinate || column == RowNames || column == Truth)
                continue;
            leftOut.Add(column);
            if (column.Numbers == 0 && Context.Options.Columns is null && !isSkipped[column.Index]
                && Roles[column.Index] is ColumnRole.Unused or ColumnRole.Text && column.Type != ColumnType.Text)
            {
                Wordy.Add(column);
            }
        }

        Column? label = Truth is null ? leftOut.Find(column => Roles[column.Index] == ColumnRole.Label) : null;
        NoteLeftOut(leftOut, label is null ? "" : $" To score against the labels, add --truth-column {label.Typed}.");
        if (Context.Options.Columns is null && !Sample.IsSymmetric())
            DoubtCoordinates();
    }

    private string FirstRow => Sample.Rows is [var row, ..]
        ? $" The first row has {Plural.Of(row.Count, "field")}, and starts with {ReadContext.Show(row.Text(0))}; "
            + "--separator says how to split it."
        : "";

    private bool NamesRows(Column[] columns)
    {
        Column first = columns[0];
        if (columns.Length < 2 || isChosen[first.Index] || isSkipped[first.Index] || first == Truth)
            return false;
        if (first.Name is { IsCorner: true } && !(first.Name.Key != "" && Sample.LooksLikeCounts && first.Zeros > 1))
            return true;
        if (!first.IsNumeric)
        {
            return 2 * first.Words > first.Rows && first.Type != ColumnType.Text
                && (first.Name is not { IsLabel: true } || first.IsUnique);
        }

        return IsId(first) && first.IsUnique;
    }

    private bool IsId(Column column) => column is { Type: ColumnType.Whole, Name: { } name }
        && (name.IsId ? name.Key != "index" || column.Ascends
            : name.MayBeId && column.Ascends && column.Rows >= 4 && !(hasAxes && name.Key == "x"));

    private ColumnRole RoleOf(Column column)
    {
        if (column == Truth)
            return ColumnRole.Label;
        if (column == RowNames)
            return column.CountsRows ? ColumnRole.RowNumber : ColumnRole.Id;
        if (isSkipped[column.Index] || Context.Options.Columns is not null)
            return isChosen[column.Index] && !isSkipped[column.Index] ? ColumnRole.Coordinate : SpareRole(column);

        // A column of numbers with a slip or with gaps stays, so that the fault is named.
        bool isBlank = column.Type == ColumnType.Empty && column.Rows > 1 && column.Values.TrueForAll(text =>
            text == "");
        if (isBlank || (column.Words > 0 && column.Numbers == 0) || (column.Words > 4 * column.Numbers))
            return SpareRole(column);
        if (column.Name is not { } name)
            return ColumnRole.Coordinate;
        if (column.Type != ColumnType.Real && IsLabel(column, name))
            return ColumnRole.Label;
        if (IsId(column) && (!namesAreData || (column.IsUnique && column.Rows >= 4)))
            return column.CountsRows ? ColumnRole.RowNumber : ColumnRole.Id;
        return name.IsTime && column.LooksLikeTimes ? ColumnRole.Time : ColumnRole.Coordinate;
    }

    private bool IsLabel(Column column, ColumnName name)
    {
        Column[] all = Sample.Columns;
        bool isLast = column == all[^1];
        bool isY = name.Key == "y" && isLast && !hasAxes && all.Length > 2 && 3 * column.Distinct.Count <= column.Rows;
        if (!(name.IsLabel || isY) || all.Length - Sample.Margin < 2)
            return false;
        if (!namesAreData)
            return true;

        // Beside pixel1, pixel2 and so on, a label stands out. Among terms, it does by being rarely 0.
        bool isAtEnd = isLast || column.Index <= Sample.Margin + (RowNames is null ? 0 : 1);
        bool areNumbered = all[all.Length / 2].Name is { Key: [.., >= '0' and <= '9'] };
        return Sample.LooksLikeCounts && isAtEnd && (areNumbered || column.Zeros <= 0.55 * column.Rows);
    }

    private void DoubtCoordinates()
    {
        Column first = Coordinates[0];
        bool looksLikeIndex = first.IsConsecutive
            || (first.Ascends && Coordinates is [_, { Type: ColumnType.Real }, ..]);
        if (looksLikeIndex && first.Rows >= FewestToCount && Coordinates.Count > 1)
        {
            MayCountRows = first.CountsRows && RowNames is null && Coordinates.Count > 2 && !hasAxes;
            if (!MayCountRows)
                Doubt(first, "its whole numbers rise from row to row, as row numbers and ids do");
        }

        foreach (Column column in (Column[])(Coordinates.Count > 2 ? [first, Coordinates[^1]] : []))
        {
            bool standsOut = column.Type == ColumnType.Whole && column.Rows >= 2 * FewestToCount
                && Coordinates[1..^1].TrueForAll(other => other.Type == ColumnType.Real);
            if (standsOut && 5 * column.Distinct.Count <= column.Rows && column.Max <= 1000)
                Doubt(column, "beside measurements it holds a few whole numbers, as labels do");
            else if (standsOut && !looksLikeIndex && column.IsUnique && column.Min >= 1000)
                Doubt(column, "beside measurements it holds whole numbers, all different, as ids and times are");
            else if (column.Name is { IsLabel: true } && !namesAreData)
                Doubt(column, "its name suggests labels");
        }
    }

    private void Doubt(Column column, string why) => Context.Warn(ReadWarning.Columns,
        $"Column {column.Shown} was read as a coordinate, but {why}. Leave it out with --skip-columns {column.Typed}, "
        + "or name the columns to use with --columns.");
}
