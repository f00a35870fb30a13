using Parquet;
using SymNmf.IO.Building;
using SymNmf.IO.Columns;
using SymNmf.IO.Documents;
using SymNmf.IO.Edges;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Tables;
using SymNmf.IO.Text;

namespace SymNmf.IO.Columnar;

/// <summary>
/// Reads Parquet. Its first rows are judged as those of a text table are, so columns get the same roles.
/// </summary>
internal sealed class ParquetTable<T>(ParquetReader file, long fileBytes, ReadContext context)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int SampledCells = 1 << 14;

    // pandas stores its index last, and shows it first.
    private readonly ParquetColumn[] columns =
        [.. file.Schema.Fields.Select(field => new ParquetColumn(field, context)).OrderBy(column =>
            column.Name != "__index_level_0__")];

    private readonly int[] groups = [.. Enumerable.Range(0, file.RowGroupCount).Where(group =>
        file.RowGroups[group].RowCount > 0)];

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read(Stream stream, ReadContext context)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            throw context.Error(
                "Parquet cannot be read by a program compiled with Native AOT. Save it as .npy or CSV.");
        }

        // The library is asynchronous, and must not wait for a caller's synchronisation context.
        return Task.Run(async () =>
        {
            try
            {
                await using ParquetReader file = await ParquetReader.CreateAsync(
                    stream, null, true, context.Cancellation);
                return new ParquetTable<T>(file, stream.Length, context).Read();
            }
            catch (Exception error) when (error is not (MatrixFileException or OperationCanceledException
                or InsufficientMemoryException))
            {
                throw context.Damaged(
                    $"the Parquet data cannot be read ({error.GetBaseException().Message.TrimEnd('.')})", error);
            }
        }).GetAwaiter().GetResult();
    }

    private ReadResult<T> Read()
    {
        if (groups.Length == 0 || columns.Length == 0)
            throw context.Error("the table has no rows. Check that it was saved completely.");
        context.CheckBytes(file.Metadata!.RowGroups.Sum(group => (double)group.TotalByteSize));
        if (DocumentReader.IsAskedFor(context.Options))
            return ReadDocuments();
        ChooseEmbedding();
        List<ParquetColumn> scalars = [.. columns.Where(column => !column.IsList)];
        scalars.ForEach(column => column.Load(file, groups[0], fileBytes));
        int sampled = Math.Min(Rows(groups[0]), Math.Clamp(SampledCells / columns.Length, 16, 512));
        List<Fields> rows = [.. Enumerable.Range(0, sampled).Select(row =>
            Fields.Of(columns.Select(column => column.Text(row))))];
        string[] names = Array.ConvertAll(columns, column => column.Name);
        Reading reading = ReadingChoice.Choose(new(rows, names.Length, names, NumberSpelling.Point, context));
        return reading is EdgeReading edges ? ReadEdges(edges) : ReadTable((TableReading)reading);
    }

    private ReadResult<T> ReadDocuments()
    {
        var chosen = new DocumentColumns(
            columns.Length, Array.ConvertAll(columns, column => column.Name), Length, context);
        if (columns[chosen.Text] is not { IsText: true, IsList: false })
        {
            string name = ReadContext.Show(columns[chosen.Text].Name);
            throw context.Error($"column {name} holds no text. Name another with --column.");
        }

        return chosen.Read<T>(FileFormat.Parquet, groups.SelectMany(group => Enumerable.Range(0, Rows(group))
            .Select(row => new Func<int, string>(column => Cell(group, row, column)))));

        long Length(int column) => columns[column] is { IsText: true, IsList: false }
            ? Enumerable.Range(0, Math.Min(Rows(groups[0]), 64)).Sum(row => (long)Cell(groups[0], row, column).Length)
            : -1;

        string Cell(int group, int row, int column)
        {
            columns[column].Load(file, group, fileBytes);
            return columns[column].Text(row);
        }
    }

    /// <summary>Beside a column of embeddings, the other numbers describe the rows and are no coordinates.</summary>
    private void ChooseEmbedding()
    {
        ReadOptions options = context.Options;
        if (options.Variable is { } variable)
            context.Options = options with { Columns = [variable] };
        bool wantsEdges = options.SourceColumn is not null || options.Kind is InputKind.Edges or InputKind.Bipartite;
        if (context.Options.Columns is not null || wantsEdges)
            return;
        IEnumerable<string> all = columns.Where(column => column.IsList).Select(column => column.Name);
        string[] lists = [.. all.Except(options.SkipColumns ?? [])];
        string offer = string.Join(", ", lists.Select(ReadContext.Show));
        if (lists.Length > 1)
            throw context.Error($"several columns hold lists. Choose with --columns from: {offer}.");
        if (lists.Length == 1)
            context.Options = options with { Columns = lists };
    }

    private int Rows(int group) => checked((int)file.RowGroups[group].RowCount);

    private ParquetColumn? Load(Column? column, int group)
    {
        ParquetColumn? stored = column is null ? null : columns[column.Index];
        if (stored is { IsText: false, IsNumeric: false })
        {
            throw context.Error(
                $"column {column!.Shown} holds neither numbers nor text. Convert it, or choose another.");
        }

        stored?.Load(file, group, fileBytes);
        return stored;
    }

    private ReadResult<T> ReadTable(TableReading reading)
    {
        long total = groups.Sum(group => (long)Rows(group)), first = 0;
        int width = reading.Coordinates.Sum(column => Load(column, groups[0])!.Width);
        context.CheckShape(total, width, fileBytes * Binary.NumberReader.MaxDeflateRatio);
        context.CheckBytes((double)total * width * Unsafe.SizeOf<T>());
        LargeArray<T> values = context.Allocate<T>(total * width);
        var table = new TableParts(reading);
        foreach (int group in groups)
        {
            int offset = 0;
            foreach (Column coordinate in reading.Coordinates)
            {
                ParquetColumn column = Load(coordinate, group)!;
                Copy(column, Rows(group), values, first, offset, width);
                offset += column.Width;
            }

            bool hasNames = reading.RowNames is { } names && !columns[names.Index].IsTime;
            Keep(table.RowNames, hasNames ? Load(reading.RowNames, group) : null, Rows(group), first);
            Keep(table.Labels, Load(reading.Truth, group), Rows(group), first);
            first += Rows(group);
        }

        return table.Finish(FileFormat.Parquet, values, (int)total, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(ParquetColumn column, int rows, LargeArray<T> values, long first, int offset, int width)
    {
        for (int row = 0, cell = 0; row < rows; row++)
        {
            Span<T> target = values.AsSpan((first + row) * width + offset, column.Width);
            for (int at = 0; at < target.Length; at++)
            {
                double value = column.IsText ? Parse(column, row, first) : column.Number(cell++);
                target[at] = T.CreateTruncating(value);
                if (context.Holds(value))
                    continue;
                string place = $"the value in row {first + row} of column {ReadContext.Show(column.Name)}";
                if (!double.IsNaN(value))
                    throw context.Error($"{place} {ReadContext.WhyNotHeld(value)}");
                if (context.Gaps.Add())
                    context.Gaps.First = (0, $"{place} is missing");
            }
        }
    }

    private double Parse(ParquetColumn column, int row, long first)
    {
        byte[] text = Encoding.UTF8.GetBytes(column.Text(row));
        return PlainNumber.TryParse(text, out double value) ? value : NumberSpelling.IsMissing(text) ? double.NaN
            : throw context.Error($"{ReadContext.Show(column.Text(row))} in row {first + row} of column "
                + $"{ReadContext.Show(column.Name)} is not a number. Leave the column out with --skip-columns.");
    }

    private void Keep(List<string>? texts, ParquetColumn? column, int rows, long first)
    {
        for (int row = 0; texts is not null && row < rows; row++)
        {
            texts.Add(column?.Text(row) ?? (first + row).ToString(CultureInfo.InvariantCulture));
            context.ReserveText(texts[^1].Length);
        }
    }

    private ReadResult<T> ReadEdges(EdgeReading reading)
    {
        var names = new NameTable(context);
        var ids = new VertexIds(names, context);
        var edges = new EntryList<T>(isPattern: reading.Weight is null, context);
        var missing = new MissingEdges(context);
        long line = 0;
        foreach (int group in groups)
        {
            (ParquetColumn source, ParquetColumn target) = (Load(reading.Source, group)!, Load(reading.Target, group)!);
            ParquetColumn? weights = Load(reading.Weight, group);
            for (int row = 0, rows = Rows(group); row < rows; row++)
            {
                line++;
                (byte[]? one, byte[]? other) = (Spell(source, row), Spell(target, row));
                if ((one is not null && missing.LacksEnd(one, line, reading.Source.Index))
                    || (other is not null && missing.LacksEnd(other, line, reading.Target.Index)))
                {
                    continue;
                }

                double? weight = weights is null ? 1 : weights.IsText ? Parse(weights, row, 0) : weights.Number(row);
                if (weight is double stored && !context.Holds(stored)
                    && !(double.IsNaN(stored) && missing.MendsWeight(line, out weight)))
                {
                    throw context.Error(line, $"the weight {ReadContext.WhyNotHeld(stored)}");
                }

                if (weight is not null)
                    edges.Add(Code(one, source, row), Code(other, target, row), weight.Value);
            }
        }

        missing.Report();
        return EdgeListReader.Finish(edges, ids, FileFormat.Parquet, context, reading);

        static byte[]? Spell(ParquetColumn column, int row) =>
            column.PlainId(row) >= 0 ? null : Encoding.UTF8.GetBytes(column.Text(row).Replace('\0', '\uFFFD'));

        int Code(byte[]? id, ParquetColumn column, int row) => ids.Code(
            id is null ? column.PlainId(row) : PlainNumber.TryParseId(id, out long number) ? number
                : ~names.Intern(id));
    }
}
