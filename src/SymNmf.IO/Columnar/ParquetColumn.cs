using Parquet;
using Parquet.Schema;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Columnar;

/// <summary>One column of a Parquet file, which holds the values of one row group at a time.</summary>
internal sealed class ParquetColumn
{
    private readonly DataField? data;
    private readonly ReadContext context;

    // The stored values without the nulls, as long[], double[] or float[]; or all values, as string[].
    private Array values = Array.Empty<double>();
    private int[] definitions = [];
    private int[] repetitions = [];

    // For each cell, its place among the values or −1; null if no cell is null.
    private int[]? places;
    private int loadedGroup = -1;
    private int cells;
    private long mostCells;

    public ParquetColumn(Field field, ReadContext context)
    {
        (Name, this.context) = (field.Name, context);
        data = (field is ListField list ? list.Item : field) as DataField;
        Type? type = data?.ClrType;
        IsText = data is { MaxRepetitionLevel: 0 } && (type == typeof(string) || type == typeof(ReadOnlyMemory<char>));
        IsNumeric = type is { IsPrimitive: true } || type == typeof(decimal);
        IsList = IsNumeric && data!.MaxRepetitionLevel == 1;
        IsTime = type == typeof(DateTime) || type == typeof(DateOnly) || type == typeof(DateTimeOffset);
    }

    public string Name { get; }

    public bool IsText { get; }

    public bool IsNumeric { get; }

    /// <summary>Whether each row holds a list of numbers.</summary>
    public bool IsList { get; }

    public bool IsTime { get; }

    /// <summary>The numbers in a row: 1, or the length of the lists once a group has been loaded.</summary>
    public int Width { get; private set; } = 1;

    public void Load(ParquetReader file, int group, long fileBytes)
    {
        if (group == loadedGroup || !(IsText || IsNumeric))
            return;
        using ParquetRowGroupReader rows = file.OpenRowGroupReader(group);
        long count = rows.GetMetadata(data!)!.MetaData!.NumValues;
        if (count < rows.RowCount || count > Array.MaxLength || (!IsList && count != rows.RowCount)
            || count > context.Options.MaxEmptyRows + (double)fileBytes * Binary.NumberReader.MaxDeflateRatio)
        {
            throw context.Damaged($"column {ReadContext.Show(Name)} declares {count} values for {rows.RowCount} rows");
        }

        // Each group takes the place of the last: the values, their levels and the library's own copy.
        context.Reserve(Math.Max(count - mostCells, 0) * (IsText ? 96.0 : 28));
        (cells, mostCells, places) = ((int)count, Math.Max(mostCells, count), null);
        values = IsText ? ReadTexts(rows) : ReadNumbers(rows);
        if (IsList && rows.RowCount > 0)
            CheckLists(rows.RowCount, isFirst: loadedGroup < 0);
        loadedGroup = group;
    }

    /// <summary>NaN for a null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Number(int cell) => (places?[cell] ?? cell) is not (>= 0 and int place) ? double.NaN : values switch
    {
        float[] singles => singles[place],
        double[] doubles => doubles[place],
        long[] integers => integers[place],
        _ => double.NaN,
    };

    /// <summary>Empty for a null. Of lists and times, which are never read as text, it gives an example.</summary>
    public string Text(int row) => IsTime ? "2000-01-01" : IsList ? "0.5" : !IsText && !IsNumeric ? ""
        : values is string?[] texts ? texts[row] ?? ""
        : double.IsNaN(Number(row)) ? ""
        : values is long[] integers ? integers[places?[row] ?? row].ToString(CultureInfo.InvariantCulture)
        : Number(row).ToString(CultureInfo.InvariantCulture);

    /// <summary>The value as an id that needs no spelling, or −1.</summary>
    public long PlainId(int row) =>
        values is long[] integers && (places?[row] ?? row) is >= 0 and int place ? Math.Max(integers[place], -1) : -1;

    private string?[] ReadTexts(ParquetRowGroupReader rows)
    {
        string?[] texts = new string?[cells];
        rows.ReadAsync(data!, texts.AsMemory(), null, context.Cancellation).AsTask().GetAwaiter().GetResult();
        return texts;
    }

    private Array ReadNumbers(ParquetRowGroupReader rows) => Type.GetTypeCode(data!.ClrType) switch
    {
        TypeCode.Single => Read<float>(rows),
        TypeCode.Double => Read<double>(rows),
        TypeCode.Int64 => Read<long>(rows),
        TypeCode.Int32 => Widen(Read<int>(rows)),
        TypeCode.Int16 => Widen(Read<short>(rows)),
        TypeCode.SByte => Widen(Read<sbyte>(rows)),
        TypeCode.UInt32 => Widen(Read<uint>(rows)),
        TypeCode.UInt16 => Widen(Read<ushort>(rows)),
        TypeCode.Byte => Widen(Read<byte>(rows)),
        TypeCode.UInt64 => Array.ConvertAll(Read<ulong>(rows), value => checked((long)value)),
        TypeCode.Boolean => Array.ConvertAll(Read<bool>(rows), value => value ? 1L : 0L),
        _ => Array.ConvertAll(Read<decimal>(rows), value => (double)value),
    };

    private static long[] Widen<TStored>(TStored[] stored) where TStored : INumber<TStored> =>
        Array.ConvertAll(stored, long.CreateTruncating);

    private TStored[] Read<TStored>(ParquetRowGroupReader rows) where TStored : struct
    {
        var stored = new TStored[cells];
        int present = data!.MaxDefinitionLevel;
        definitions = present == 0 ? [] : new int[cells];
        repetitions = IsList ? new int[cells] : [];
        Memory<int>? levels = present == 0 ? default(Memory<int>?) : definitions;
        Memory<int>? repeats = IsList ? repetitions : default(Memory<int>?);
        rows.ReadRawAsync<TStored>(data, stored, levels, repeats, context.Cancellation).AsTask().GetAwaiter()
            .GetResult();
        if (definitions.AsSpan().ContainsAnyExcept(present))
        {
            for (int cell = 0, next = 0; cell < cells; cell++)
                definitions[cell] = definitions[cell] == present ? next++ : -1;
            places = definitions;
        }

        return stored;
    }

    /// <summary>A repetition level of 0 starts a row.</summary>
    private void CheckLists(long rows, bool isFirst)
    {
        Width = isFirst ? (int)(cells / rows) : Width;
        bool areEven = cells == rows * Width && repetitions.AsSpan().Count(0) == rows;
        for (int row = 0; areEven && row < rows; row++)
            areEven = repetitions[row * Width] == 0;
        if (!areEven)
        {
            throw context.Error($"the lists in column {ReadContext.Show(Name)} differ in length, or some are missing. "
                + "Remove those rows, so that every embedding has the same length.");
        }
    }
}
