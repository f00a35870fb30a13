using SymNmf.IO.Matlab;

namespace SymNmf.IO.Writing;

/// <summary>
/// Writes variables as an uncompressed v5 MAT-file. Sparse matrices are always double, as MATLAB expects.
/// </summary>
internal static class MatWriter
{
    public static void Write<T>(OutputBuffer output, StoredMatrix<T> matrix, string name, bool isFirst = true)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (name is not { Length: > 0 and <= 63 } || !char.IsAsciiLetter(name[0]) || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'))
            throw new ArgumentException($"'{name}' is not a MATLAB name: a letter, then up to 62 letters, digits or underscores.", nameof(name));

        var sparse = matrix as CsrMatrix<T>;
        long count = sparse?.ColumnIndices.Length ?? (long)matrix.Rows * matrix.Columns;
        long bytes = Size(8) + Size(8) + Size(name.Length)
            + (sparse is null ? Size(count * Unsafe.SizeOf<T>()) : Size(4 * count) + Size(4 * (matrix.Columns + 1L)) + Size(8 * count));
        if (bytes > int.MaxValue)
            throw new MatrixFileException($"A .mat variable holds at most 2 GB, and this {matrix.Rows} x {matrix.Columns} matrix needs more. Write .npy or .mtx instead.");

        if (isFirst)
        {
            output.Text("MATLAB 5.0 MAT-file, written by SymNmf".PadRight(116));
            output.Binary(0L);
            output.Binary((short)0x0100);
            output.Binary((short)('M' << 8 | 'I'));
        }

        bool single = typeof(T) == typeof(float);
        Element(output, MatType.Matrix, bytes, () =>
        {
            Pair(output, MatType.UInt32, (int)(sparse is not null ? MatClass.Sparse : single ? MatClass.Single : MatClass.Double), sparse is null ? 0 : (int)Math.Max(count, 1));
            Pair(output, MatType.Int32, matrix.Rows, matrix.Columns);
            Element(output, MatType.Int8, name.Length, () => output.Text(name));
            if (sparse is null)
                Element(output, single ? MatType.Single : MatType.Double, count * Unsafe.SizeOf<T>(), () => WriteColumns(output, matrix));
            else
                WriteSparse(output, sparse.Transpose());
        });
    }

    /// <summary>
    /// Writes the columns cluster, strength and vertex. The last is a cell array unless all ids are numbers.
    /// </summary>
    public static void WriteLabels<T>(
        OutputBuffer output, Func<int, string> vertexName, ReadOnlySpan<int> clusters, ReadOnlySpan<T> strengths)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int count = clusters.Length;
        double[] numbers = Array.ConvertAll(clusters.ToArray(), cluster => (double)cluster);
        Write(output, new RowMajorMatrix<double>(numbers, count, 1), "cluster");
        Write(output, new RowMajorMatrix<T>(strengths.ToArray(), count, 1), "strength", isFirst: false);
        bool areNumbers = true;
        for (int vertex = 0; vertex < count && areNumbers; vertex++)
        {
            areNumbers = Text.PlainNumber.TryParseId(Encoding.UTF8.GetBytes(vertexName(vertex)), out long id)
                && id < 1L << 53;
            numbers[vertex] = id;
        }

        if (areNumbers)
            Write(output, new RowMajorMatrix<double>(numbers, count, 1), "vertex", isFirst: false);
        else
            WriteCells(output, "vertex", [.. Enumerable.Range(0, count).Select(vertexName)]);
    }

    private static void WriteCells(OutputBuffer output, string name, string[] texts)
    {
        long bytes = 2 * Size(8) + Size(name.Length) + texts.Sum(text => 8 + TextBytes(text));
        if (bytes > int.MaxValue)
        {
            throw new MatrixFileException(
                "A .mat variable holds at most 2 GB, and these names need more. Write .csv instead.");
        }

        WriteArray(output, MatClass.Cell, (texts.Length, 1), name, bytes, () =>
        {
            foreach (string text in texts)
            {
                WriteArray(output, MatClass.Char, (1, text.Length), "", TextBytes(text),
                    () => Sequence(output, MatType.Utf16, text.Length, index => text[index]));
            }
        });

        static long TextBytes(string text) => 2 * Size(8) + Size(0) + Size(2L * text.Length);
    }

    private static void WriteArray(
        OutputBuffer output, MatClass kind, (int Rows, int Columns) shape, string name, long bytes, Action writeData) =>
        Element(output, MatType.Matrix, bytes, () =>
        {
            Pair(output, MatType.UInt32, (int)kind, 0);
            Pair(output, MatType.Int32, shape.Rows, shape.Columns);
            Element(output, MatType.Int8, name.Length, () => output.Text(name));
            writeData();
        });

    private static long Size(long dataBytes) => 8 + (dataBytes + 7) / 8 * 8;

    private static void Element(OutputBuffer output, MatType type, long bytes, Action writeData)
    {
        output.Binary((int)type);
        output.Binary((int)bytes);
        writeData();
        output.Bytes(new byte[-bytes & 7]);
    }

    private static void Pair(OutputBuffer output, MatType type, int first, int second) => Sequence(output, type, 2, index => index == 0 ? first : second);

    private static void Sequence<TItem>(OutputBuffer output, MatType type, long count, Func<int, TItem> item) where TItem : unmanaged =>
        Element(output, type, count * Unsafe.SizeOf<TItem>(), () =>
        {
            for (int index = 0; index < count; index++)
                output.Binary(item(index));
        });

    private static void WriteColumns<T>(OutputBuffer output, StoredMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int column = 0; column < matrix.Columns; column++)
        {
            for (int row = 0; row < matrix.Rows; row++)
                output.Binary(matrix[row, column]);
        }
    }

    private static void WriteSparse<T>(OutputBuffer output, CsrMatrix<T> byColumn) where T : unmanaged, IFloatingPointIeee754<T>
    {
        long count = byColumn.ColumnIndices.Length;
        Sequence(output, MatType.Int32, count, entry => byColumn.ColumnIndices[entry]);
        Sequence(output, MatType.Int32, byColumn.Rows + 1L, column => (int)byColumn.RowStarts[column]);
        Sequence(output, MatType.Double, count, entry => byColumn.IsPattern ? 1 : double.CreateTruncating(byColumn.Values[entry]));
    }
}
