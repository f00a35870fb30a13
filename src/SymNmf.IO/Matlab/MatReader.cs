using SymNmf.IO.Binary;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Matlab;

/// <summary>Lists the variables and struct fields of a v5, v6 or v7 MAT-file, and reads the chosen one.</summary>
internal sealed class MatReader<T>(Stream file, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int HeaderBytes = 128;
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;
    private const int MaxDimensions = 64;
    private const int MaxNameBytes = 4096;

    private readonly List<Variable<T>> variables = [];
    private bool swapped;

    public ReadResult<T> Read(int? labelCount)
    {
        file.Position = HeaderBytes - 2;
        swapped = file.ReadByte() == 'I' != BitConverter.IsLittleEndian;
        for (long start = HeaderBytes; start < file.Length;)
        {
            using var elements = new MatElements(file, start, swapped, context);
            List(elements, start, field: null, depth: 0);
            start = elements.FileEnd;
            if (start >= file.Length + 8)
                throw context.Damaged("the last variable ends early");
        }

        return Variables.Read(variables, FileFormat.Mat, labelCount, context);
    }

    private void List(MatElements elements, long start, string? field, int depth)
    {
        (MatType type, long bytes) = elements.NextTag();
        if (type != MatType.Matrix)
            throw context.Damaged($"the variable at byte {start} is not an array");
        if (bytes == 0)
            return;
        long end = elements.ElementEnd;
        elements.ContinueAt(elements.Offset);
        long flags = (long)elements.NextNumbers().Next();
        var arrayClass = (MatClass)(flags & 0xFF);

        // Objects such as tables and strings have no dimensions before their name.
        long[] shape = arrayClass == MatClass.Opaque ? [] : ReadShape(elements);
        string name = Name(elements.NextText());
        name = field ?? name;
        if (arrayClass == MatClass.Struct && shape is [1, 1] && depth < Variables.MaxDepth)
        {
            Variables.Add(variables, new(name, shape, Variables.Struct), context);
            ListFields(elements, start, name, depth);
            return;
        }

        if (name.Length > 0)
        {
            // The nameless variable is MATLAB's own store for objects.
            string? flaw = arrayClass is < MatClass.Sparse or > MatClass.UInt64 ? Variables.NotNumeric : (flags & ComplexFlag) != 0 ? Variables.Complex : null;
            long data = elements.ElementEnd;
            Variables.Add(variables, new(name, shape, flaw, () => Load(start, data, shape, flags)), context);
        }

        // Octave overstates the size of short text, and of a struct around it, so those end where their content does.
        if (arrayClass == MatClass.Char && end - elements.ElementEnd >= 8)
            elements.NextTag();
        else
            elements.ContinueAt(end);
    }

    private void ListFields(MatElements elements, long start, string name, int depth)
    {
        double length = elements.NextNumbers().Next();
        byte[] names = elements.NextText();
        if (names.Length > 0 && length is not (>= 1 and <= MaxNameBytes))
            throw context.Damaged($"the fields of {ReadContext.Show(name)} have no names");
        for (int at = 0; at < names.Length && at + length <= names.Length; at += (int)length)
            List(elements, start, $"{name}.{Name(names.AsSpan(at, (int)length))}", depth + 1);
    }

    private static string Name(ReadOnlySpan<byte> text) =>
        Encoding.UTF8.GetString(text[..Math.Min(text.IndexOf((byte)0) is >= 0 and int end ? end : text.Length, MaxNameBytes)]);

    private long[] ReadShape(MatElements elements)
    {
        NumberReader sizes = elements.NextNumbers();
        return sizes.Count is >= 2 and <= MaxDimensions
            ? sizes.ReadIntegers<long>(sizes.Count, 0, uint.MaxValue, "dimensions").AsSpan(0, (int)sizes.Count).ToArray()
            : throw context.Damaged($"an array declares {sizes.Count} dimensions");
    }

    private StoredMatrix<T> Load(long start, long data, long[] shape, long flags)
    {
        using var elements = new MatElements(file, start, swapped, context);
        elements.ContinueAt(data);
        StoredMatrix<T> matrix = (MatClass)(flags & 0xFF) == MatClass.Sparse
            ? LoadSparse(elements, shape, (flags & LogicalFlag) != 0)
            : DenseArray.Read<T>(elements.NextNumbers(), shape[0], shape[1], columnMajor: true, (1, 1), context);
        elements.Verify();
        return matrix;
    }

    private CsrMatrix<T> LoadSparse(MatElements elements, long[] shape, bool logical)
    {
        var matrix = new SparseArray<T>(shape[0], shape[1], indexBase: 1, context);
        LargeArray<int> rows = elements.NextNumbers().ReadIndices();
        LargeArray<long> offsets = matrix.ReadOffsets(elements.NextNumbers(), matrix.Columns);
        long count = offsets[matrix.Columns];
        return count == 0 ? matrix.Build()
            : matrix.FromCompressed(offsets, rows, elements.NextNumbers(logical ? count : 0), byColumn: true);
    }
}
