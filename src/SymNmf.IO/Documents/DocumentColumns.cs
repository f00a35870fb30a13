using SymNmf.IO.Columns;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Documents;

/// <summary>The columns of a table that hold each document's text, id and known label, whatever its format.</summary>
internal sealed class DocumentColumns
{
    private readonly string[]? names;
    private readonly int width;
    private readonly ReadContext context;

    /// <param name="width">The number of columns.</param>
    /// <param name="names">The header, if there is one.</param>
    /// <param name="length">How much text the first rows have in a column.</param>
    /// <param name="context">The options, and where notes go.</param>
    public DocumentColumns(int width, string[]? names, Func<int, long> length, ReadContext context)
    {
        (this.width, this.names, this.context) = (width, names, context);
        var chooser = new ColumnChooser(width, names, context);
        ReadOptions options = context.Options;
        Truth = options.TruthColumn is { } truth ? chooser.One(truth, "--truth-column") : -1;
        Text = options.TextColumn is { } text
            ? chooser.One(text, "--column")
            : Enumerable.Range(0, width).MaxBy(length);
        Id = options.IdColumn is { } id ? chooser.One(id, "--id-column")
            : Array.FindIndex(names ?? [], name => new ColumnName(name).IsId);
        if (options.IdColumn is null && (Id == Text || Id == Truth))
            Id = -1;
        if (options.TextColumn is null && width > 1)
            context.Notes.Add($"Column {Shown(Text)} has the most text, so it was taken. --column names another.");
    }

    public int Text { get; }

    /// <summary>−1 if there is none.</summary>
    public int Id { get; }

    /// <summary>−1 if there is none.</summary>
    public int Truth { get; }

    /// <summary>Each row gives the text of a column, and need stay valid only until the next.</summary>
    public ReadResult<T> Read<T>(FileFormat format, IEnumerable<Func<int, string>> rows)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        List<string> ids = [], labels = [];
        ReadResult<T> result = DocumentReader.Count<T>(format, rows.Select(Take), context);
        bool areIds = Id >= 0
            && (context.Options.IdColumn is not null || (!ids.Contains("") && ids.Distinct().Count() == ids.Count));
        if (areIds && context.Options.IdColumn is null && names![Id].Length > 0)
            context.Notes.Add($"Column {Shown(Id)} names the documents.");
        result.RowNames = areIds ? ids : null;
        result.Truth = Truth < 0 ? null : new([.. labels], [], []);
        result.Columns =
            [.. Enumerable.Range(0, width).Select(column => new InputColumn(names?[column], RoleOf(column)))];
        return result;

        string Take(Func<int, string> row)
        {
            Keep(ids, row, Id);
            Keep(labels, row, Truth);
            return row(Text);
        }

        ColumnRole RoleOf(int column) => column == Text ? ColumnRole.Document
            : column == Truth ? ColumnRole.Label
            : column == Id && areIds ? ColumnRole.Id
            : ColumnRole.Unused;
    }

    private void Keep(List<string> texts, Func<int, string> row, int column)
    {
        if (column < 0)
            return;
        texts.Add(row(column));
        context.ReserveText(texts[^1].Length);
    }

    private string Shown(int column) => names is null ? $"{column + 1}" : ReadContext.Show(names[column]);
}
