using SymNmf.IO.Building;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.MatrixMarket;

/// <summary>Reads a whole Matrix Market file.</summary>
internal static class MatrixMarketReader
{
    public static ReadResult<T> Read<T>(LineReader lines) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var parser = new MatrixMarketParser(lines);
        MatrixMarketHeader header = parser.Header;
        if (header.IsArray)
            return new(FileFormat.MatrixMarket, ReadArray<T>(parser, lines.Context));

        var entries = new EntryList<T>(header.IsPattern, lines.Context);
        for (var batch = new EntryBatch(); parser.Read(batch);)
        {
            for (int entry = 0; entry < batch.Count; entry++)
                entries.Add((int)batch.Rows[entry], (int)batch.Columns[entry], batch.Values[entry]);
        }

        return new(FileFormat.MatrixMarket, CsrBuilder<T>.Build(entries, header.Rows, header.Columns, header.Symmetry, lines.Context));
    }

    private static RowMajorMatrix<T> ReadArray<T>(MatrixMarketParser parser, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var stored = new ChunkedList<T>(context);
        for (var batch = new EntryBatch(); parser.Read(batch);)
        {
            for (int entry = 0; entry < batch.Count; entry++)
                stored.Add(T.CreateTruncating(batch.Values[entry]));
        }

        (int rows, int columns, Symmetry symmetry) = (parser.Header.Rows, parser.Header.Columns, parser.Header.Symmetry);
        LargeArray<T> values = context.Allocate<T>((long)rows * columns);
        long column = 0, row = MatrixMarketParser.FirstStoredRow(symmetry, 0);
        for (int chunk = 0; chunk < stored.ChunkCount; chunk++)
        {
            foreach (T value in stored.Chunk(chunk))
            {
                if (symmetry != Symmetry.General)
                    values[column * columns + row] = symmetry == Symmetry.Skew ? -value : value;
                values[row * columns + column] = value;
                if (++row == rows)
                    row = MatrixMarketParser.FirstStoredRow(symmetry, ++column);
            }
        }

        return new(values, rows, columns);
    }
}
