using SymNmf.IO.Building;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.MatrixMarket;

/// <summary>Streams the stored entries of a Matrix Market file, with indices from 0. Mirror images are left to the caller.</summary>
internal sealed class MatrixMarketParser
{
    private readonly LineReader lines;
    private readonly RecordReader records;
    private readonly EntryScanner scanner;
    private readonly Fields fields = new();
    private readonly NumberSpelling numbers = new('\0');
    private long remaining;
    private long arrayRow;
    private long arrayColumn;

    public MatrixMarketParser(LineReader lines)
    {
        this.lines = lines;
        records = new(lines, Fields.Whitespace);
        Header = new(lines, records);
        scanner = new(Fields.Whitespace, !Header.IsPattern, first: 1, Header.Rows, Header.Columns);
        remaining = Header.Entries;
        arrayRow = FirstStoredRow(Header.Symmetry, 0);
    }

    public MatrixMarketHeader Header { get; }

    /// <summary>Whether only some of the lines are read, so that counting the entries is left to the caller.</summary>
    public bool IsPartial { get; set; }

    private ReadContext Context => lines.Context;

    /// <summary>Where a column of an array file starts.</summary>
    public static long FirstStoredRow(Symmetry symmetry, long column) => symmetry switch { Symmetry.General => 0, Symmetry.Skew => column + 1, _ => column };

    /// <summary>Refills the batch, and returns false at the end of the file.</summary>
    public bool Read(EntryBatch batch)
    {
        batch.Count = 0;
        int wanted = (int)Math.Min(remaining, EntryBatch.Capacity);
        while (batch.Count < wanted)
        {
            if (!Header.IsArray)
                scanner.Scan(lines, batch, wanted);
            if (batch.Count == wanted)
                break;
            if (!records.TryRead(fields))
            {
                if (IsPartial)
                    return batch.Count > 0;
                throw Context.Error(lines.Line, $"the file ends after {Header.Entries - remaining + batch.Count} of the {Plural.Of(Header.Entries, "entry", "entries")} that it declares. "
                    + "It is cut off, or the size line is wrong.");
            }

            AddEntry(batch);
        }

        remaining -= wanted;
        if (wanted == 0 && records.TryRead(fields))
        {
            throw Context.Error(fields.Line,
                $"there are more than the {Plural.Of(Header.Entries, "entry", "entries")} that the file declares. "
                + (Header.SizeAdvice ?? "Correct the size line, or remove the rest."));
        }

        return wanted > 0;
    }

    private void AddEntry(EntryBatch batch)
    {
        if (fields.Count != (Header.IsArray ? 1 : Header.IsPattern ? 2 : 3))
        {
            string form = Header.IsArray ? "one value" : Header.IsPattern ? "'row column'" : "'row column value'";
            throw Context.Error(fields.Line, $"expected {form} but found {Plural.Of(fields.Count, "field")}. The file is cut off, or its %%MatrixMarket line does not describe it.");
        }

        if (!Header.IsArray)
        {
            batch.Add(Index(0, "row", Header.Rows), Index(1, "column", Header.Columns), Header.IsPattern ? 1 : numbers.Parse(fields, 2, Context));
            return;
        }

        batch.Add(arrayRow, arrayColumn, numbers.Parse(fields, 0, Context));
        if (++arrayRow == Header.Rows)
            arrayRow = FirstStoredRow(Header.Symmetry, ++arrayColumn);
    }

    private long Index(int field, string name, int count)
    {
        // MATLAB's and NumPy's text writers spell indices as 1.0000e+00.
        if (PlainNumber.TryParse(fields[field], out double index) && index >= 1 && index <= count && double.IsInteger(index))
            return (long)index - 1;
        throw Context.Error(fields.Line, $"the {name} index {ReadContext.Show(fields.Text(field))} is not a whole number from 1 to {count}. "
            + (Header.SizeAdvice ?? "Matrix Market counts from 1; correct the entry or the size line."));
    }
}
