using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Hdf5;

/// <summary>
/// The bytes of an HDF5 dataset, fetched in slabs of whole chunks so that each chunk is inflated once.
/// </summary>
internal sealed class DatasetStream : ForwardStream
{
    private const ulong UsualSlabBytes = 8 << 20;
    private const ulong LargestSlabBytes = 1 << 30;

    private readonly IH5Dataset dataset;
    private readonly ReadContext context;
    private readonly ulong[] dimensions;
    private readonly ulong rowBytes;
    private readonly ulong slabRows;
    private readonly ulong chunkColumns;
    private ulong nextRow;
    private byte[] slab = [];
    private int filled;
    private int used;

    public DatasetStream(IH5Dataset dataset, ReadContext context)
    {
        (this.dataset, this.context, dimensions) = (dataset, context, dataset.Space.Dimensions);
        bool isChunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        ulong columns = dimensions is [_, ulong width] ? width : 1;
        ulong chunkRows = isChunked ? dataset.Layout.Chunks[0] : 1;
        chunkColumns = isChunked && dimensions.Length == 2 ? Math.Min(dataset.Layout.Chunks[1], columns) : columns;
        rowBytes = Math.Max(1, columns * (ulong)dataset.Type.Size);
        slabRows = Math.Min(
            chunkRows * Math.Max(1, UsualSlabBytes / rowBytes / chunkRows), Math.Max(1, LargestSlabBytes / rowBytes));
        slabRows = Math.Min(slabRows, Rows);
    }

    /// <summary>How many selections have been fetched. None has two chunks side by side.</summary>
    public int Fetches { get; private set; }

    private ulong Rows => dimensions is [ulong rows, ..] ? rows : 1;

    public override int Read(Span<byte> buffer)
    {
        if (used == filled && nextRow < Rows)
        {
            if (slab.Length == 0)
                context.Resize(ref slab, checked((int)(slabRows * rowBytes)));
            ulong rows = Math.Min(slabRows, Rows - nextRow);
            switch (dataset.Type.Size)
            {
                case 8: Fetch<ulong>(rows); break;
                case 4: Fetch<uint>(rows); break;
                case 2: Fetch<ushort>(rows); break;
                default: Fetch<byte>(rows); break;
            }

            (nextRow, filled, used) = (nextRow + rows, (int)(rows * rowBytes), 0);
        }

        int count = Math.Min(buffer.Length, filled - used);
        slab.AsSpan(used, count).CopyTo(buffer);
        used += count;
        return count;
    }

    /// <summary>
    /// PureHDF walks a selection row by row, and inflates a chunk again whenever it comes back to it. So a selection is
    /// one chunk wide. It copies the stored bits into any type of their size.
    /// </summary>
    private void Fetch<TBits>(ulong rows) where TBits : unmanaged
    {
        Span<TBits> target = MemoryMarshal.Cast<byte, TBits>(slab.AsSpan());
        if (dimensions.Length == 0)
        {
            target[0] = dataset.Read<TBits>();
            return;
        }

        ulong columns = rowBytes / (ulong)Unsafe.SizeOf<TBits>();
        for (ulong first = 0; first < columns; first += Math.Max(chunkColumns, 1), Fetches++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            ulong width = Math.Min(chunkColumns, columns - first);
            HyperslabSelection selection = dimensions.Length == 1
                ? new(1, [nextRow], [rows])
                : new(2, [nextRow, first], [rows, width]);
            TBits[] block = dataset.Read<TBits[]>(selection, memoryDims: [rows * width]);
            for (ulong row = 0; row < rows; row++)
                block.AsSpan((int)(row * width), (int)width).CopyTo(target[(int)(row * columns + first)..]);
        }
    }
}
