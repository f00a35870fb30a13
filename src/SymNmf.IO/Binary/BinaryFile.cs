using SymNmf.IO.Columnar;
using SymNmf.IO.Hdf5;
using SymNmf.IO.Matlab;
using SymNmf.IO.NumPy;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Binary;

/// <summary>The way in to the readers of binary formats, kept apart so that reading text loads none of them.</summary>
internal static class BinaryFile
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read<T>(InputSource source, int? labelCount = null) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Stream stream = source.Seekable();
        try
        {
            return source.BinaryFormat switch
            {
                FileFormat.Npy => NpyReader.Read<T>(stream, source.Context),
                FileFormat.Npz => NpzReader.Read<T>(stream, labelCount, source.Context),
                FileFormat.Mat => new MatReader<T>(stream, source.Context).Read(labelCount),
                FileFormat.Mat73 => Mat73Reader<T>.Read(stream, labelCount, source.Context),
                _ when labelCount is not null => throw source.Context.Error(
                    "labels are not read from Parquet or HDF5. If they are in the input itself, use --truth-column."),
                FileFormat.Parquet => ParquetTable<T>.Read(stream, source.Context),
                _ => AnnDataReader<T>.Read(stream, source.Context),
            };
        }
        catch (EndOfStreamException error)
        {
            throw source.Context.Damaged("the data ends early", error);
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not MatrixFileException)
        {
            throw source.Context.Damaged($"the data cannot be unpacked ({error.Message.TrimEnd('.')})", error);
        }
    }
}
