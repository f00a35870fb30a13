using SymNmf.IO.Binary;
using SymNmf.IO.Sources;

namespace SymNmf.IO.NumPy;

/// <summary>Reads a .npy file, or a range of its rows, mapping it into memory when it is large and needs no conversion.</summary>
internal static class NpyReader
{
    public const long MapFromBytes = 32 << 20;

    public static ReadResult<T> Read<T>(Stream stream, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var header = new NpyHeader(stream, stream.Length, context);
        header.RequireMatrix();
        if (typeof(T) == typeof(float) && context.Options.TakesNarrowPoints && stream is FileStream file
            && NarrowPoints.TryMap(file, header, context) is ReadResult<T> narrow)
        {
            return narrow;
        }

        return ReadRows<T>(stream, header, 0, (int)header.Rows, context);
    }

    public static ReadResult<T> ReadRows<T>(Stream stream, NpyHeader header, int first, int count, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        int size = header.Type.Size;
        long length = count * header.Columns;
        stream.Position = header.DataOffset + (long)first * size * (header.IsFortranOrder ? 1 : header.Columns);
        if (context.Options.MemoryMap && stream is FileStream file && length * size >= MapFromBytes && !header.IsFortranOrder
            && header.Type == new ElementType('f', Unsafe.SizeOf<T>(), Swapped: false) && header.DataOffset % size == 0
            && MappedFile.TryMap(file, length * size) is { } mapping)
        {
            if (FromMapping<T>(mapping, first, count, (int)header.Columns, context) is { } mapped)
                return mapped;
        }

        Stream data = header.IsFortranOrder && count < header.Rows ? new StridedStream(stream, (long)count * size, (header.Rows - count) * size) : stream;
        return new(FileFormat.Npy, DenseArray.Read<T>(new(data, header.Type, length, context), count, header.Columns, header.IsFortranOrder, (first, 0), context));
    }

    /// <summary>Returns null if there is a NaN, which only a copy can count or mend.</summary>
    private static ReadResult<T>? FromMapping<T>(MappedFile mapping, int first, int rows, int columns,
        ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        try
        {
            // The pages count towards the memory of the process once they have been read.
            context.Reserve((double)rows * columns * Unsafe.SizeOf<T>());
            var matrix = new RowMajorMatrix<T>(mapping.Borrow<T>((long)rows * columns), rows, columns);
            for (int row = 0; row < rows; row++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                if (NumberReader.FirstNotFinite(matrix.Row(row)) is not (>= 0 and int column))
                    continue;
                if (!T.IsNaN(matrix[row, column]))
                    throw context.BadEntry(first + row, column, double.CreateTruncating(matrix[row, column]));
                mapping.Dispose();
                return null;
            }

            return new(FileFormat.Npy, matrix) { Mapping = mapping };
        }
        catch
        {
            mapping.Dispose();
            throw;
        }
    }

    /// <summary>Reads runs of bytes with gaps between them: the same rows of every column.</summary>
    private sealed class StridedStream(Stream inner, long run, long gap) : ForwardStream
    {
        private long used;

        public override int Read(Span<byte> buffer)
        {
            if (used == run)
            {
                inner.Position += gap;
                used = 0;
            }

            int count = inner.Read(buffer[..(int)Math.Min(buffer.Length, run - used)]);
            used += count;
            return count;
        }
    }
}
