using System.Runtime.InteropServices;
using SymNmf.IO.Binary;
using SymNmf.IO.Shaping;
using SymNmf.IO.Sources;
using SymNmf.Operators;

namespace SymNmf.IO.NumPy;

/// <summary>Maps a large .npy of float16 or int8 points, whose rows are then widened only as they are used.</summary>
internal static class NarrowPoints
{
    private const int RowsJudged = 16;

    public static bool IsNarrow(ElementType type) => (type.Kind, type.Size) is ('f', 2) or ('i', 1);

    /// <summary>Returns null if the file is anything else, or needs a step that only a widened copy allows.</summary>
    public static ReadResult<float>? TryMap(FileStream file, NpyHeader header, ReadContext context)
    {
        long length = header.Rows * header.Columns, bytes = length * header.Type.Size;
        bool isPlain = context.Options is
        {
            MemoryMap: true, Kind: null or InputKind.Points, Transpose: false,
            Columns: null, SkipColumns: null, IdColumn: null, TruthColumn: null,
        };
        if (!isPlain || !IsNarrow(header.Type) || bytes < NpyReader.MapFromBytes || header.IsFortranOrder
            || (header.Type.Size > 1 && (header.Type.Swapped || header.DataOffset % 2 != 0)))
        {
            return null;
        }

        file.Position = header.DataOffset;
        ReadResult<float>? result = null;
        MappedFile? mapping = MappedFile.TryMap(file, bytes);
        try
        {
            return result = mapping is null ? null : FromMapping(mapping, header, context);
        }
        finally
        {
            if (result is null)
                mapping?.Dispose();
        }
    }

    private static ReadResult<float>? FromMapping(MappedFile mapping, NpyHeader header, ReadContext context)
    {
        (int rows, int columns) = ((int)header.Rows, (int)header.Columns);
        long length = (long)rows * columns;
        bool isHalf = header.Type.Kind == 'f';
        StoredMatrix<float> matrix = isHalf
            ? NarrowMatrix.Of(mapping.Borrow<Half>(length), rows, columns)
            : NarrowMatrix.Of(mapping.Borrow<sbyte>(length), rows, columns);
        if ((context.Options.Kind is null && !AreSurelyPoints(matrix))
            || (isHalf && !AreFinite(mapping.Borrow<Half>(length), context.Cancellation)))
        {
            return null;
        }

        // The pages count towards the memory of the process once they have been read.
        context.Reserve(matrix.StoredBytes);
        return new(FileFormat.Npy, matrix)
        {
            Mapping = mapping,
            Kind = InputKind.Points,
            IsKindKnown = true,
            KindReason = KindGuess.DenseAndNotSquare,
        };
    }

    /// <summary>A graph is square, edges have few columns, and counts have no sign or fraction.</summary>
    private static bool AreSurelyPoints(StoredMatrix<float> matrix) =>
        matrix.Rows != matrix.Columns && matrix.Columns > 3
        && Enumerable.Range(0, Math.Min(matrix.Rows, RowsJudged))
            .SelectMany(row => TableRows<float>.Values(matrix, row).ToArray())
            .Any(value => value < 0 || !float.IsInteger(value));

    /// <summary>The others have an exponent of all ones, so their bits lie at the top of each sign's range.</summary>
    private static bool AreFinite(BorrowedMemory<Half> values, CancellationToken cancellation)
    {
        const int Run = 1 << 18;
        for (long start = 0; start < values.Length; start += Run)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<ushort> bits =
                MemoryMarshal.Cast<Half, ushort>(values.AsSpan(start, (int)Math.Min(Run, values.Length - start)));
            if (bits.ContainsAnyInRange<ushort>(0x7C00, 0x7FFF) || bits.ContainsAnyInRange<ushort>(0xFC00, 0xFFFF))
                return false;
        }

        return true;
    }
}
