using PureHDF;
using SymNmf.IO.Binary;
using SymNmf.IO.Hdf5;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Matlab;

/// <summary>Lists the variables and struct fields of a v7.3 MAT-file, which is HDF5 with its dimensions reversed, and reads the chosen one.</summary>
internal sealed class Mat73Reader<T>(Hdf5File file, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly List<Variable<T>> variables = [];

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read(Stream stream, int? labelCount, ReadContext context)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
            throw context.Error("MATLAB v7.3 files cannot be read by a program compiled with Native AOT. Save the matrix with save -v7, or as .npy or .mtx.");
        return Hdf5File.Read(stream, context, file =>
        {
            var reader = new Mat73Reader<T>(file, context);
            reader.List(file.Root, "", depth: 0);
            return Variables.Read(reader.variables, FileFormat.Mat73, labelCount, context);
        });
    }

    private static bool HoldsNumbers(string matlabClass) =>
        matlabClass is "" or "double" or "single" or "logical" or "int8" or "int16" or "int32" or "int64" or "uint8" or "uint16" or "uint32" or "uint64";

    private static string? Flaw(string matlabClass, IH5Dataset? values) =>
        !HoldsNumbers(matlabClass) ? Variables.NotNumeric
        : values?.Type.Class is null or H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint ? null
        : values.Type.Class == H5DataTypeClass.Compound ? Variables.Complex : Variables.NotNumeric;

    private static long[] Shape(IH5Dataset dataset) => [.. Enumerable.Reverse(Hdf5File.Shape(dataset))];

    private void List(IH5Group group, string prefix, int depth)
    {
        // Names in # are MATLAB's own stores for cells and objects.
        foreach (IH5Object child in group.Children().Where(child => !child.Name.StartsWith('#')))
        {
            string name = prefix + child.Name;
            string matlabClass = child is IH5Group or IH5Dataset && child.AttributeExists("MATLAB_class") ? child.Attribute("MATLAB_class").Read<string>() : "";
            if (child is IH5Dataset dataset)
            {
                // An empty array stores its dimensions in place of its data.
                bool empty = dataset.AttributeExists("MATLAB_empty");
                long[] shape = empty ? [0, 0] : Shape(dataset);
                Add(new(name, shape, Flaw(matlabClass, dataset), () => empty ? new RowMajorMatrix<T>(default, 0, 0) : LoadDense(dataset, shape)));
            }
            else if (child is IH5Group sparse && sparse.AttributeExists("MATLAB_sparse"))
            {
                IH5Attribute rows = sparse.Attribute("MATLAB_sparse");
                long[] shape = [rows.Type.Size == 8 ? rows.Read<long>()
                    : rows.Read<int>(), file.Numbers(sparse.Dataset("jc")).Count - 1];
                Add(new(name, shape, Flaw(matlabClass, sparse.LinkExists("data") ? sparse.Dataset("data") : null), () => LoadSparse(sparse, shape)));
            }
            else if (child is IH5Group fields)
            {
                Add(new(name, [1, 1], Variables.Struct));
                if (depth < Variables.MaxDepth)
                    List(fields, name + ".", depth + 1);
            }
        }
    }

    private void Add(Variable<T> variable) => Variables.Add(variables, variable, context);

    private RowMajorMatrix<T> LoadDense(IH5Dataset dataset, long[] shape) =>
        DenseArray.Read<T>(file.Numbers(dataset), shape.Length > 0 ? shape[0] : 1, shape.Length > 1 ? shape[1]
            : 1, columnMajor: true, (1, 1), context);

    private CsrMatrix<T> LoadSparse(IH5Group group, long[] shape)
    {
        var matrix = new SparseArray<T>(shape[0], shape[1], indexBase: 1, context);
        LargeArray<long> offsets = matrix.ReadOffsets(file.Numbers(group.Dataset("jc")), matrix.Columns);

        // A matrix of zeros has neither indices nor data.
        return offsets[matrix.Columns] == 0 ? matrix.Build() : matrix.FromCompressed(
            offsets, file.Numbers(group.Dataset("ir")).ReadIndices(), file.Numbers(group.Dataset("data")),
                byColumn: true);
    }
}
