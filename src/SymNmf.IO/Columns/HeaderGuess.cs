using SymNmf.IO.Readings;
using SymNmf.IO.Text;

namespace SymNmf.IO.Columns;

/// <summary>Finds the names of the columns, by how badly the first row fits the typed columns below it.</summary>
internal sealed class HeaderGuess
{
    private const int ColumnsJudged = 64;

    private readonly TextLayout layout;
    private readonly Fields first;
    private readonly List<Fields> below;
    private readonly bool isShort;

    // The leading columns without the first row, which names them.
    private readonly Column[] columns;

    private HeaderGuess(TextLayout layout)
    {
        this.layout = layout;
        first = layout.Sample[0];
        bool mayRecur = TextLayout.IsWord(first[first.Count - 1]);
        below = layout.Sample.FindAll(row => row != first && !(mayRecur && row.SameAs(first)));
        isShort = LacksCorner();
        string[] names = Names();
        columns = new Column[Math.Min(names.Length, layout.Margin + ColumnsJudged) - layout.Margin];
        for (int at = 0; at < columns.Length; at++)
            columns[at] = new(below, layout.Margin + at, layout.Numbers, new(names[layout.Margin + at]));
    }

    public static TypedSample Sample(TextLayout layout)
    {
        var guess = new HeaderGuess(layout);
        if (layout.Context.Options.HasHeader ?? guess.IsHeader())
        {
            string[] names = guess.Names();
            return new(guess.below, Math.Max(layout.Width, names.Length), names, layout.Numbers, layout.Context)
            {
                Header = guess.first,
                Margin = layout.Margin,
                IsWhole = layout.IsWhole,
            };
        }

        string[]? commented = layout.Context.Options.HasHeader is null ? CommentedHeader.Find(layout) : null;
        return new(layout.Sample, layout.Width, commented, layout.Numbers, layout.Context)
        {
            IsCommented = commented is not null,
            Margin = layout.Margin,
            IsWhole = layout.IsWhole,
        };
    }

    private string[] Names()
    {
        string[] names = new string[first.Count + (isShort ? 1 : 0)];
        for (int index = 0; index < names.Length; index++)
            names[index] = !isShort ? first.Text(index) : index == 0 ? "" : first.Text(index - 1);
        return names;
    }

    /// <summary>R leaves out the name above its row names. Others leave out the name of a last column.</summary>
    private bool LacksCorner()
    {
        if (first.Count != layout.Width - 1 || first[0].IsEmpty || below.Count == 0)
            return false;
        var left = new Column(below, 0, layout.Numbers);
        if (left.Type == ColumnType.Real || !left.IsUnique)
            return false;
        bool endsInTarget = EndNames.IsTarget(new(first.Text(first.Count - 1)));
        bool isLastReal = new Column(below, first.Count, layout.Numbers).Type == ColumnType.Real;
        return !endsInTarget || below[0].StartsWithQuote || (left.Ascends && below.Count >= 8 && !isLastReal);
    }

    private bool IsHeader()
    {
        if (EndNames.Find(columns) is { } ends && (ends.IsExplicit || AreNamesNew(ends.Source, ends.Target)))
            return true;
        if (below.Count == 0 || columns.Length == 0)
            return false;
        if (HasWordsAboveNumbers() || IsNamedByOptions())
            return true;
        if (!HasCorner() && !HasUsualNames())
            return NumericHeader.IsPresent(layout, below, columns);
        layout.Context.Notes.Add($"Line {first.Line} was taken for a header.");
        return true;
    }

    private bool HasWordsAboveNumbers()
    {
        int words = 0, values = 0;
        bool isMeasured = false;
        foreach (Column column in columns)
        {
            ReadOnlySpan<byte> cell = Cell(column);
            if (!(column.IsNumeric && 10 * column.Words <= column.Numbers)
                && column.Type is not (ColumnType.Time or ColumnType.Attributes))
            {
                continue;
            }

            bool isValue = NumberSpelling.IsNumber(cell) || Column.IsDateOrTime(cell) || cell.StartsWith("{"u8);
            values += isValue ? 1 : 0;
            words += !isValue && TextLayout.IsWord(cell) ? 1 : 0;
            isMeasured |= column.Type == ColumnType.Real && !isValue;
        }

        return words > values || (words > 0 && words == values && isMeasured);
    }

    private bool IsNamedByOptions()
    {
        ReadOptions options = layout.Context.Options;
        string?[] choices =
        [
            options.SourceColumn, options.TargetColumn, options.WeightColumn, options.IdColumn, options.TruthColumn,
            .. options.Columns ?? [], .. options.SkipColumns ?? [],
        ];
        return Array.Exists(columns, column => TextLayout.IsWord(Cell(column))
            && Array.IndexOf(choices, column.Name!.Text) >= 0);
    }

    /// <summary>An empty corner is told from a missing first value by what stands beside and below it.</summary>
    private bool HasCorner()
    {
        Column left = columns[0];
        if (left.Name!.Text.Length > 0)
        {
            bool isAboveOrBesideNumbers = left.IsNumeric || (columns.Length > 2 && columns[1].IsNumeric);
            return left.Name.IsCorner && left.Name.Key != "" && isAboveOrBesideNumbers && AreNamesNew(left);
        }

        if (columns.Length < 2 || left.Numbers + left.Words < left.Rows)
            return false;
        if (!left.IsNumeric || TextLayout.IsWord(Cell(columns[1])))
            return true;
        bool namesRows = left.IsUnique && left.Rows >= 3
            && (left.IsConsecutive || Array.TrueForAll(columns[1..], column =>
            left.Distinct.Contains(column.Name!.Text)));
        return left.Type == ColumnType.Whole
            && (namesRows || NumericHeader.Ascends(columns.AsSpan(1)) || NumericHeader.AreManyIds(columns[1..]));
    }

    /// <summary>Above names, only the usual words tell a header from a row.</summary>
    private bool HasUsualNames()
    {
        if (Array.Exists(columns, column => !TextLayout.IsWord(Cell(column))) || !AreNamesNew(columns))
            return false;
        bool areGeneric = Array.TrueForAll(columns, column => column.Name!.IsGeneric)
            && !new ColumnName(columns[0].Values[0]).IsGeneric;
        return areGeneric || Array.Exists(columns, column =>
            (column.Type == ColumnType.Text && column.Name!.Words.Length <= 2)
            || (column.Index >= layout.Margin + 2 && (column.Name!.IsNeverWeight || column.Name.IsLabel)));
    }

    /// <summary>Whether no name is a value below, and the first row has no number where the rest have.</summary>
    private bool AreNamesNew(params Column[] named)
    {
        foreach (Column one in named)
        {
            if (Array.Exists(named, other => other.Distinct.Contains(one.Name!.Text)))
                return false;
        }

        return named.Length == 1
            || (below.Count > 0 && !Array.Exists(columns, column => NumberSpelling.IsNumber(Cell(column))));
    }

    private ReadOnlySpan<byte> Cell(Column column) =>
        !isShort ? first[column.Index] : column.Index == 0 ? default : first[column.Index - 1];
}
