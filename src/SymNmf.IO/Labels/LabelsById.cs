using SymNmf.IO.Sources;

namespace SymNmf.IO.Labels;

/// <summary>Matches rows of <c>id,label</c> to vertex ids or row numbers.</summary>
internal static class LabelsById
{
    /// <summary>Returns null if the ids are mostly not those of the input.</summary>
    public static string?[]? Match(List<LabelRow> rows, ReadResult input, ReadContext context)
    {
        var columns = LabelColumns.Find(rows);
        (int start, int idColumn, int labelColumn) = (columns.Start, FindIds(rows, columns, input), columns.Label);
        List<string> ids = rows.ConvertAll(row => row.Fields.ElementAtOrDefault(idColumn) ?? "");

        // Coordinates beside the labels may happen to be row numbers, but not each a different one.
        if (columns is { Start: > 0, Id: < 0 } && rows.Count - start == input.Rows
            && ids.Distinct().Count() < input.Rows)
        {
            return null;
        }

        Dictionary<string, int> vertices = Vertices(ids, input, context);
        string?[] labels = new string?[input.Rows];
        int matched = 0, unknown = 0;
        string example = "";
        for (int index = start; index < rows.Count; index++)
        {
            (long line, string[] fields) = rows[index];
            string id = idColumn < fields.Length ? fields[idColumn] : "";

            // An apostrophe guards a spreadsheet against formulas, and pandas writes 7 as 7.0 in a column with gaps.
            string plain = id.StartsWith('\'') ? id[1..] : id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : id;
            bool isGuarded = id.StartsWith('\'') && LabelFile.NeedsApostrophe(plain);
            if (!vertices.TryGetValue(isGuarded ? plain : id, out int vertex)
                && !vertices.TryGetValue(isGuarded ? id : plain, out vertex))
            {
                if ((index > 0 || id is [>= '0' and <= '9', ..]) && unknown++ == 0)
                    example = $"{ReadContext.Show(id)} on line {line}";
                continue;
            }

            matched++;
            if (labelColumn >= fields.Length || KnownLabels.IsMissing(fields[labelColumn]))
                continue;
            string label = start == 0 ? string.Join(' ', fields, 1, fields.Length - 1) : fields[labelColumn];
            if ((labels[vertex] ??= label) is var earlier && earlier == label)
                continue;
            (context.FurtherLabels ?? throw context.Error(line, $"vertex {ReadContext.Show(id)} is labelled both "
                + $"{ReadContext.Show(earlier)} and {ReadContext.Show(label)}. Keep one label for each vertex."))
                .Add((vertex, label));
        }

        if (matched == 0 || 2L * matched < Math.Min(rows.Count - start - 1, input.Rows))
        {
            context.FurtherLabels?.Clear();
            return null;
        }

        if (Array.TrueForAll(labels, label => label is null))
            throw context.Error($"column {labelColumn + 1} holds no labels. Fill it in.");
        string strangers = $"{Plural.Of(unknown, "labelled id is", "labelled ids are")} not in the input, such as "
            + $"{example}.";
        const string Doubt = "Some vertices have no line, so the two files may number them differently.";
        if (unknown > 0 && matched < input.Rows)
            context.Warn(ReadWarning.Truth, $"{strangers} {Doubt}");
        else if (unknown > 0)
            context.Notes.Add(strangers);
        if (start > 0 && rows[start - 1].Fields is { Length: > 2 } header)
            context.Notes.Add($"The labels were taken from column {ReadContext.Show(header[labelColumn])}.");
        return labels;
    }

    /// <summary>Of the columns that may hold the ids, the one that names the most vertices.</summary>
    private static int FindIds(List<LabelRow> rows, LabelColumns columns, ReadResult input)
    {
        if (columns.Start == 0 || input.RowNames is null)
            return columns.Id >= 0 ? columns.Id : columns.Label == 0 ? 1 : 0;
        HashSet<string> names = [.. input.RowNames];
        return Enumerable.Range(0, Math.Min(rows[columns.Start - 1].Fields.Length, 4)).Where(column =>
            column != columns.Label)
            .OrderBy(column => column != columns.Id)
            .MaxBy(column =>
                rows.Select(row => row.Fields.ElementAtOrDefault(column) ?? "").Distinct().Count(names.Contains));
    }

    /// <summary>The row of each name. Rows without names count from 0 or from 1, as the ids show.</summary>
    public static Dictionary<string, int> Vertices(List<string> ids, ReadResult input, ReadContext context)
    {
        int first = input.IndexBase;
        if (input.RowNames is null)
        {
            // Only a file that counts from 0 has id 0, and only one that counts from 1 has id n.
            string last = input.Rows.ToString(CultureInfo.InvariantCulture);
            bool hasZero = ids.Contains("0"), hasLast = ids.Contains(last);
            first = hasZero == hasLast ? first : hasZero ? 0 : 1;
            if (first != input.IndexBase)
                context.Notes.Add($"The labels count rows from {first}, though the input counts them from {input.IndexBase}.");
        }

        Dictionary<string, int> vertices = new(input.Rows);
        for (int row = 0; row < input.Rows; row++)
        {
            string name = input.RowNames?[row] ?? (row + first).ToString(CultureInfo.InvariantCulture);
            if (!vertices.TryAdd(name, row))
                throw context.Error($"the input has two rows named {ReadContext.Show(name)}, so labels cannot be matched by id. Give one label a line.");
        }

        return vertices;
    }
}
