using SymNmf.IO.Binary;
using SymNmf.IO.Sources;

namespace SymNmf.IO.NumPy;

/// <summary>Reads the layouts that <c>scipy.sparse.save_npz</c> writes.</summary>
internal sealed class ScipySparse<T>(
    Func<string, NpzMember> open, List<string> names, Func<LargeArray<int>>? readIndicesApart, ReadContext context)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public CsrMatrix<T> Read()
    {
        using NpzMember shape = open("shape"), data = open("data");
        NumberReader sizes = shape.Numbers();
        if (sizes.Count != 2)
            throw context.Error($"the sparse array has {Plural.Of(sizes.Count, "dimension")}, not two. Reshape it to one row for each item.");
        var matrix = new SparseArray<T>((long)sizes.Next(), (long)sizes.Next(), indexBase: 0, context);
        switch (ReadFormat())
        {
            case ("csr" or "csc") and var format:
                return ReadCompressed(matrix, data, byColumn: format == "csc");
            case "coo":
                ReadCoordinates(matrix, data.Numbers());
                break;
            case "bsr":
                ReadBlocks(matrix, data);
                break;
            case "dia":
                ReadDiagonals(matrix, data);
                break;
            case var other:
                throw context.Error($"the sparse layout {ReadContext.Show(other)} is unknown. Convert the matrix with tocsr() before saving it.");
        }

        return matrix.Build();
    }

    /// <summary>The name is bytes or UTF-32, depending on the versions of Python and SciPy.</summary>
    private string ReadFormat()
    {
        using NpzMember member = open("format");
        Span<byte> text = stackalloc byte[64];
        return Encoding.Latin1.GetString(text[..member.ReadAtLeast(text, text.Length, throwOnEndOfStream: false)]).Replace("\0", "", StringComparison.Ordinal);
    }

    private CsrMatrix<T> ReadCompressed(SparseArray<T> matrix, NpzMember data, bool byColumn)
    {
        Task<LargeArray<int>>? apart = readIndicesApart is null ? null : Task.Run(readIndicesApart);
        try
        {
            using NpzMember offsetArray = open("indptr"), indices = open("indices");
            LargeArray<long> offsets = matrix.ReadOffsets(offsetArray.Numbers(), byColumn ? matrix.Columns
                : matrix.Rows);
            Func<LargeArray<int>> getIndices = () => apart?.GetAwaiter().GetResult() ?? indices.Numbers().ReadIndices();
            return new CompressedRows<T>(offsets, context).Read(getIndices, data.Numbers(), matrix, byColumn);
        }
        finally
        {
            // The file must stay open until the other thread is done with it.
            (apart as Task)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private void ReadCoordinates(SparseArray<T> matrix, NumberReader values)
    {
        // "coords" is the rows above the columns, which alternate if it is in Fortran order.
        bool joined = names.Contains("coords");
        using NpzMember rowArray = open(joined ? "coords" : "row"), columnArray = open(joined ? "coords" : "col");
        bool alternate = joined && rowArray.Header.IsFortranOrder;
        NumberReader rows = rowArray.Numbers(), columns = alternate ? rows : columnArray.Numbers();
        if (rows.Count != (joined ? 2 : 1) * values.Count || columns.Count != rows.Count)
            throw context.Damaged("the coordinates and the values differ in number");
        for (long entry = 0; joined && !alternate && entry < values.Count; entry++)
            columns.Next();
        for (long entry = 0; entry < values.Count; entry++)
            matrix.Add(matrix.Index(rows.Next()), matrix.Index(columns.Next()), values.Next());
    }

    private void ReadBlocks(SparseArray<T> matrix, NpzMember data)
    {
        NumberReader values = data.Numbers();
        if (data.Header.Shape is not [long blocks, > 0 and <= int.MaxValue and long height, > 0 and <= int.MaxValue and long width])
            throw context.Damaged("the blocks have no shape");
        using NpzMember offsetArray = open("indptr"), indexArray = open("indices");
        LargeArray<long> offsets = matrix.ReadOffsets(offsetArray.Numbers(), (int)(matrix.Rows / height));
        if (offsets[offsets.Length - 1] != blocks)
            throw context.Damaged("the offsets and the blocks differ in number");
        LargeArray<int> blockColumns = indexArray.Numbers().ReadIntegers<int>(blocks, 0, int.MaxValue, "indices");
        LargeArray<int> blockRows = context.Allocate<int>(blocks);
        for (int row = 0; row + 1 < offsets.Length; row++)
        {
            for (long block = offsets[row]; block < offsets[row + 1]; block++)
                blockRows[block] = row;
        }

        for (long entry = 0; entry < values.Count; entry++)
        {
            (long block, long row, long column) = data.Header.IsFortranOrder
                ? (entry % blocks, entry / blocks % height, entry / blocks / height)
                : (entry / width / height, entry / width % height, entry % width);
            matrix.Add(blockRows[block] * height + row, blockColumns[block] * width + column, values.Next());
        }
    }

    private void ReadDiagonals(SparseArray<T> matrix, NpzMember data)
    {
        using NpzMember offsetArray = open("offsets");
        NumberReader values = data.Numbers();
        if (data.Header.Shape is not [long diagonals, long length])
            throw context.Damaged("the diagonals have no shape");
        LargeArray<int> offsets = offsetArray.Numbers().ReadIntegers<int>(diagonals, int.MinValue, int.MaxValue, "offsets");
        for (long entry = 0; entry < values.Count; entry++)
        {
            // Each diagonal is aligned by column, and padded where it leaves the matrix.
            (long diagonal, long column) = data.Header.IsFortranOrder ? (entry % diagonals, entry / diagonals) : (entry / length, entry % length);
            long row = column - offsets[diagonal];
            double value = values.Next();
            if (row >= 0 && row < matrix.Rows && column < matrix.Columns)
                matrix.Add(row, column, value);
        }
    }
}
