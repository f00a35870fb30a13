using SymNmf.IO.Binary;
using SymNmf.IO.MatrixMarket;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Labels;

/// <summary>Reads a label file in any of its forms into one label, or null, for each row of a matrix.</summary>
internal static class LabelReader
{
    public static string?[] Read(InputSource source, ReadResult input)
    {
        string?[] labels = ReadAnyForm(source, input);
        string[] given = [.. labels.OfType<string>().Where(label => !KnownLabels.IsMissing(label))];
        if (given.Length == 0)
            throw source.Context.Error("the file holds no labels for these vertices. Fill them in.");
        bool overlaps = source.Context.FurtherLabels is { Count: > 0 };
        if (!overlaps && given.Length >= KnownLabels.FewestToDiffer && given.Distinct().Count() == given.Length)
        {
            throw source.Context.Error($"every label differs, as {ReadContext.Show(given[0])} and "
                + $"{ReadContext.Show(given[1])} do, so these are names and not classes. Keep the ids and the "
                + $"classes.");
        }

        return labels;
    }

    private static string?[] ReadAnyForm(InputSource source, ReadResult input)
    {
        if (source.BinaryFormat is not null)
        {
            // NaN marks a vertex without a label.
            source.Context.MendsGaps = true;
            using ReadResult<double> vector = BinaryFile.Read<double>(source, labelCount: input.Dropped?.Total
                ?? input.Rows);
            return FromVector(vector.Matrix, input, source.Context);
        }

        var lines = new LineReader(source);
        if (MatrixMarketHeader.IsPresent(lines))
            return FromVector(MatrixMarketReader.Read<double>(lines).Matrix, input, source.Context);

        var head = new TextHead(lines);
        if (head.Rows is [var top, ..] && TextFormat.IsJson(top))
            return JsonLabels.Read(lines, input);

        var layout = new TextLayout(lines, head, skipTitles: false);
        List<LabelRow> rows = [];
        for (Fields fields = layout.Start(hasHeader: false); layout.Records.TryRead(fields);)
        {
            string[] texts = new string[Math.Max(1, fields.Count - layout.Margin)];
            for (int column = 0; column < texts.Length; column++)
            {
                TextEncoding.NoteIfNotUtf8(fields[layout.Margin + column], source.Context);
                texts[column] = fields.Text(layout.Margin + column);
            }

            rows.Add(new(fields.Line, texts));
        }

        if (rows.Count == 1 && rows[0].Fields.Length == input.Rows && input.Rows != 2)
            return LabelsByOrder.Match([.. rows[0].Fields], input, source.Context);
        if (Communities.Fit(rows, input) is { } communities)
            return Communities.Match(communities, input, source.Context);
        if ((layout.Width - layout.Margin > 1 || layout.Sample[^1].RawCount > 1 && rows[0].Fields.Length > 1) && LabelsById.Match(rows, input, source.Context) is { } labels)
            return labels;
        if (rows.Count == 1 && rows[0].Fields.Length == input.Rows)
            return LabelsByOrder.Match([.. rows[0].Fields], input, source.Context);

        if (layout.Width - layout.Margin > 1 && LabelColumns.Find(rows) is { Start: > 0, IsLabelNamed: true } named
            && rows.Count - named.Start == input.Rows && named.Id < 0)
        {
            source.Context.Notes.Add("The labels have no ids, so they were matched to the rows in order.");
            return [.. rows[named.Start..].ConvertAll(row => row.Fields.ElementAtOrDefault(named.Label))];
        }

        // Words that start with no vertex's id are one label, such as "New York".
        if (layout.Width - layout.Margin > 1 && (layout.Separator != Fields.Whitespace || PlainNumber.IsDigits(layout.Sample[^1][0])))
        {
            throw source.Context.Error(rows[^1].Line, $"{ReadContext.Show(rows[^1].Fields[0])} is not a vertex, nor are most ids in this file. "
                + $"Use the ids of the input, such as {ReadContext.Show(input.Rows > 0 ? input.RowName(0) : "")}, or give one label a line.");
        }

        return LabelsByOrder.Match(rows.ConvertAll(row => string.Join((char)layout.Separator, row.Fields)), input, source.Context);
    }

    private static string?[] FromVector(StoredMatrix<double> vector, ReadResult input, ReadContext context)
    {
        if (vector.Columns > 1 && vector.Rows == input.Rows && Indicators(vector, context) is { } classes)
            return classes;
        if (vector.Rows != 1 && vector.Columns != 1)
            throw context.Error($"labels must be a vector, and this is {vector.Rows} x {vector.Columns}. Give one label for each vertex.");
        List<string> labels = [];
        for (int index = 0; index < vector.Rows * vector.Columns; index++)
            labels.Add(((vector.Rows == 1 ? vector[0, index] : vector[index, 0]) + 0.0).ToString(CultureInfo.InvariantCulture));
        return LabelsByOrder.Match(labels, input, context);
    }

    /// <summary>
    /// The columns of the ones in each row, if all else is zero and no row holds more than are allowed.
    /// </summary>
    private static string?[]? Indicators(StoredMatrix<double> matrix, ReadContext context)
    {
        var sparse = matrix as CsrMatrix<double>;
        var dense = matrix as RowMajorMatrix<double>;
        string?[] labels = new string?[matrix.Rows];
        for (int row = 0; row < labels.Length; row++)
        {
            ReadOnlySpan<int> columns = sparse is null ? default : sparse.RowColumns(row);
            ReadOnlySpan<double> values = sparse is null ? dense!.Row(row) : sparse.RowValues(row);
            for (int entry = 0; entry < Math.Max(columns.Length, values.Length); entry++)
            {
                double value = values.IsEmpty ? 1 : values[entry];
                if (value == 0)
                    continue;
                if (value != 1 || (labels[row] is not null && context.FurtherLabels is null))
                    return null;
                string label = (columns.IsEmpty ? entry : columns[entry]).ToString(CultureInfo.InvariantCulture);
                if ((labels[row] ??= label) != label)
                    context.FurtherLabels!.Add((row, label));
            }
        }

        return labels;
    }
}

internal sealed record LabelRow(long Line, string[] Fields);
