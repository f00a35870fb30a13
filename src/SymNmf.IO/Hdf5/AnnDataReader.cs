using PureHDF;
using SymNmf.IO.Binary;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Hdf5;

/// <summary>Reads X, a layer, an embedding or a neighbour graph of an AnnData file. Rows are observations.</summary>
internal sealed class AnnDataReader<T>(Hdf5File file) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ReadContext context = file.Context;
    private readonly List<Variable<T>> variables = [];

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read(Stream stream, ReadContext context) => RuntimeFeature.IsDynamicCodeSupported
        ? Hdf5File.Read(stream, context, file => new AnnDataReader<T>(file).Read())
        : throw context.Error("HDF5 cannot be read by a program compiled with Native AOT. Save the matrix as .npz.");

    private ReadResult<T> Read()
    {
        if (!file.Root.LinkExists("obs") || !file.Root.LinkExists("var"))
        {
            throw context.Error(
                "this is HDF5, but neither a MATLAB file nor AnnData. Save the matrix as .npy, .npz or .mtx.");
        }

        if (file.Root.LinkExists("X"))
            Add("X", file.Root.Get("X"));
        foreach (string folder in (string[])["obsm", "obsp", "layers", "raw"])
        {
            foreach (IH5Object child in Group(file.Root, folder)?.Children() ?? [])
                Add($"{folder}/{child.Name}", child);
        }

        string? asked = context.Options.Variable
            ?? variables.Find(variable => variable.Name == context.Options.Earlier?.Variable)?.Name;
        Variable<T>? chosen = variables.Find(variable => variable.Name == (asked ?? "X"))
            ?? variables.Find(variable => variable.Name.EndsWith($"/{asked}", StringComparison.Ordinal));
        context.Options = context.Options with { Variable = chosen?.Name ?? asked };
        ReadResult<T> result = Variables.Read(variables, FileFormat.AnnData, null, context);
        if (asked is null && variables.FindAll(other =>
            other.IsMatrix && other.Name != result.Variable) is [_, ..] others)
        {
            context.Notes.Add($"The file has other matrices too. {Variables.Offer(others, context)}");
        }

        Describe(result);
        return result;
    }

    private static IH5Group? Group(IH5Group parent, string name) =>
        parent.LinkExists(name) ? parent.Get(name) as IH5Group : null;

    private static string? Text(IH5Object item, string attribute) =>
        item.AttributeExists(attribute) ? item.Attribute(attribute).Read<string>() : null;

    private void Add(string name, IH5Object item)
    {
        if (item is IH5Dataset dense)
        {
            long[] shape = Hdf5File.Shape(dense);
            string? flaw = Hdf5File.HoldsNumbers(dense) && shape.Length > 0 ? null : Variables.NotNumeric;
            Variables.Add(variables, new(name, shape, flaw, () => DenseArray.Read<T>(
                file.Numbers(dense), shape[0], shape.Length > 1 ? shape[1] : 1, columnMajor: false, (0, 0), context)),
                    context);
        }
        else if (item is IH5Group group
            && Text(group, "encoding-type") is ("csr_matrix" or "csc_matrix") and string layout)
        {
            IH5Attribute size = group.Attribute("shape");
            long[] shape = size.Type.Size == 8 ? size.Read<long[]>() : Array.ConvertAll(size.Read<int[]>(), count =>
                (long)count);
            Variables.Add(variables, new(name, shape, null, () => LoadSparse(group, shape, layout == "csc_matrix")),
                context);
        }
    }

    private CsrMatrix<T> LoadSparse(IH5Group group, long[] shape, bool byColumn)
    {
        var matrix = new SparseArray<T>(shape[0], shape[1], indexBase: 0, context);
        LargeArray<long> offsets = matrix.ReadOffsets(
            file.Numbers(group.Dataset("indptr")), byColumn ? matrix.Columns : matrix.Rows);
        LargeArray<int> indices = file.Numbers(group.Dataset("indices")).ReadIndices();
        return matrix.FromCompressed(offsets, indices, file.Numbers(group.Dataset("data")), byColumn);
    }

    private void Describe(ReadResult<T> result)
    {
        string name = result.Variable!, folder = name.Split('/')[0];
        IH5Group? observations = Group(file.Root, "obs");
        result.RowNames = Index(observations, result.Matrix.Rows);
        result.ColumnNames = folder == "obsp" ? result.RowNames
            : folder == "obsm" ? null
            : Index(Group(folder == "raw" ? file.Root.Group("raw") : file.Root, "var"), result.Matrix.Columns);
        if (folder is "obsp" or "obsm" && context.Options.Kind is null)
        {
            (result.IsKindKnown, result.Kind) = (true, folder == "obsp" ? InputKind.Matrix : InputKind.Points);
            result.KindReason = folder == "obsp" ? "obsp holds graphs" : "obsm holds embeddings";
            if (name.EndsWith("distances", StringComparison.Ordinal))
            {
                context.Warn(ReadWarning.Distances, $"{ReadContext.Show(name)} was read as similarities, where larger "
                    + "means more alike. Add --as distances, or choose the connectivities.");
            }
        }

        if (context.Options.TruthColumn is not { } truth)
            return;
        if (observations is null || !observations.Children().Any(child => child.Name == truth))
        {
            IEnumerable<string> offered = observations?.Children().Take(20).Select(child =>
                ReadContext.Show(child.Name)) ?? [];
            throw context.Error(
                $"obs has no column {ReadContext.Show(truth)}. There are: {string.Join(", ", offered)}.");
        }

        result.TruthLabels = Column(observations, truth) is var labels && labels.Length == result.Matrix.Rows ? labels
            : throw context.Damaged($"the column {ReadContext.Show(truth)} does not have a value for each row");
    }

    private string[]? Index(IH5Group? frame, int count) =>
        frame is not null && Text(frame, "_index") is { } index && Column(frame, index) is var names
            && names.Length == count
            ? Array.ConvertAll(names, name => name ?? "")
            : null;

    /// <summary>A column is an array, values with a mask of the missing ones, or codes into categories.</summary>
    private string?[] Column(IH5Group frame, string name)
    {
        IH5Object column = frame.Get(name);
        if (column is IH5Dataset plain)
        {
            return Group(frame, "__categories") is { } old && old.LinkExists(name)
                ? Decode(plain, file.Texts(old.Dataset(name)))
                : file.Texts(plain);
        }

        var parts = (IH5Group)column;
        if (parts.LinkExists("codes"))
        {
            IH5Dataset categories = Group(parts, "categories")?.Dataset("values") ?? parts.Dataset("categories");
            return Decode(parts.Dataset("codes"), file.Texts(categories));
        }

        NumberReader mask = file.Numbers(parts.Dataset("mask"));
        return Array.ConvertAll(file.Texts(parts.Dataset("values")), value => mask.Next() == 0 ? value : null);
    }

    private string?[] Decode(IH5Dataset codes, string[] categories)
    {
        NumberReader numbers = file.Numbers(codes);
        LargeArray<int> places = numbers.ReadIntegers<int>(numbers.Count, -1, categories.Length - 1, "category codes");
        return Array.ConvertAll(places.AsSpan(0, (int)places.Length).ToArray(), place =>
            place < 0 ? null : categories[place]);
    }
}
