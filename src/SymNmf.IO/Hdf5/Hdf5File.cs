using PureHDF;
using SymNmf.IO.Binary;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Hdf5;

/// <summary>
/// What MATLAB's and AnnData's HDF5 files share: opening them, and arrays that are checked before use.
/// </summary>
internal sealed class Hdf5File(IH5Group root, long fileBytes, ReadContext context)
{
    public IH5Group Root => root;

    public ReadContext Context => context;

    public static TResult Read<TResult>(Stream stream, ReadContext context, Func<Hdf5File, TResult> read)
    {
        try
        {
            using var file = H5File.Open(stream, leaveOpen: true);
            return read(new(file, stream.Length, context));
        }
        catch (Exception error) when (error is not (MatrixFileException or OperationCanceledException
            or InsufficientMemoryException))
        {
            // PureHDF reports a malformed file with exceptions of every type.
            throw context.Damaged(
                $"the HDF5 structure cannot be read ({error.GetBaseException().Message.TrimEnd('.')})", error);
        }
    }

    public static bool HoldsNumbers(IH5Dataset dataset) =>
        dataset.Type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint or H5DataTypeClass.Enumerated;

    public static long[] Shape(IH5Dataset dataset) =>
        Array.ConvertAll(dataset.Space.Dimensions, size => checked((long)size));

    public NumberReader Numbers(IH5Dataset dataset)
    {
        // h5py stores a boolean as an enumeration of one byte.
        IH5DataType stored = dataset.Type;
        char kind = stored.Class == H5DataTypeClass.FloatingPoint ? 'f'
            : stored.Class == H5DataTypeClass.FixedPoint && stored.FixedPoint.IsSigned ? 'i' : 'u';
        var type = new ElementType(kind, stored.Size, Swapped: false);
        if (!type.IsSupported || !HoldsNumbers(dataset) || dataset.Space.Rank > 2)
            throw context.Damaged($"the array {ReadContext.Show(dataset.Name)} does not hold plain numbers");
        long count = CheckedCount(dataset);
        return new(new DatasetStream(dataset, context), type, count, context);
    }

    /// <summary>A vector of text or numbers, as text.</summary>
    public string[] Texts(IH5Dataset dataset)
    {
        long count = CheckedCount(dataset);
        context.Reserve(80.0 * count);
        if (!HoldsNumbers(dataset))
            return dataset.Read<string[]>();
        NumberReader numbers = Numbers(dataset);
        string[] texts = new string[count];
        for (int index = 0; index < texts.Length; index++)
            texts[index] = numbers.Next().ToString(CultureInfo.InvariantCulture);
        return texts;
    }

    private long CheckedCount(IH5Dataset dataset)
    {
        double count = dataset.Space.Dimensions.Aggregate(1.0, (product, size) => product * size);
        if (count * dataset.Type.Size > (double)fileBytes * NumberReader.MaxDeflateRatio)
            throw context.Damaged($"an array of {string.Join(" x ", Shape(dataset))} does not fit in the file");
        context.CheckBytes(count * dataset.Type.Size);
        return (long)count;
    }
}
