using System.Runtime.InteropServices;
using SymNmf.IO.Building;
using SymNmf.IO.Shaping;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Binary;

/// <summary>
/// The fast path for compressed rows or columns, whose arrays become the matrix as they are. Stored zeros, repeats and
/// faults go through <see cref="SparseArray{T}.Add"/> instead, which merges or names them.
/// </summary>
internal sealed class CompressedRows<T>(LargeArray<long> offsets, ReadContext context)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Run = 1 << 15;

    private readonly long count = offsets[offsets.Length - 1];

    // Null while every value is 1.
    private LargeArray<T>? values;

    /// <summary>The indices are asked for after the values, so another thread may read them meanwhile.</summary>
    public CsrMatrix<T> Read(Func<LargeArray<int>> getIndices, NumberReader numbers, SparseArray<T> matrix,
        bool byColumn)
    {
        bool arePlain = count <= numbers.Count && ReadValues(numbers);
        LargeArray<int> indices = getIndices();
        if (count > indices.Length || count > numbers.Count)
        {
            throw context.Damaged($"the offsets promise {Plural.Of(count, "entry", "entries")} but "
                + $"{Plural.Of(Math.Min(indices.Length, numbers.Count), "is", "are")} stored");
        }

        context.CheckShape(matrix.Rows, matrix.Columns, count);
        (int majors, int minors) = byColumn ? (matrix.Columns, matrix.Rows) : (matrix.Rows, matrix.Columns);
        if (arePlain && TryBorrow(majors, minors, indices) is { } rows)
            return !byColumn || IsSymmetric(rows) ? rows : Transposer.Transpose(rows, context);

        for (long major = 0, entry = 0; major < majors; major++)
        {
            for (; entry < offsets[major + 1]; entry++)
            {
                double value = values is null ? 1 : numbers.Stored(values[entry]);
                matrix.Add(byColumn ? indices[entry] : major, byColumn ? major : indices[entry], value);
            }
        }

        return matrix.Build();
    }

    /// <summary>The key is new each time, so no file can be made to pass.</summary>
    private static bool IsSymmetric(CsrMatrix<T> matrix) =>
        matrix.Rows == matrix.Columns && MirrorHash.Cancels(matrix, Random.Shared.NextInt64());

    /// <summary>Returns whether all are finite and none is 0.</summary>
    private bool ReadValues(NumberReader numbers)
    {
        var scratch = new T[Math.Min(count, Run)];
        bool arePlain = true;
        for (long first = 0; first < count; first += Run)
        {
            int length = (int)Math.Min(Run, count - first);
            Span<T> run = values is null ? scratch.AsSpan(0, length) : values.AsSpan(first, length);
            numbers.Read(run);
            (bool areOnes, bool isPlain) = Judge(run);
            arePlain &= isPlain;
            if (values is not null || areOnes)
                continue;
            values = context.Allocate<T>(count);
            for (long before = 0; before < first; before += Run)
                values.AsSpan(before, Run).Fill(T.One);
            run.CopyTo(values.AsSpan(first, length));
        }

        return arePlain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (bool AreOnes, bool ArePlain) Judge(ReadOnlySpan<T> run)
    {
        Vector<T> ones = Vector<T>.AllBitsSet, plain = ones, infinity = new(T.PositiveInfinity);
        for (; run.Length >= Vector<T>.Count; run = run[Vector<T>.Count..])
        {
            var lanes = new Vector<T>(run);
            ones &= Vector.Equals(lanes, Vector<T>.One);
            plain &= Vector.LessThan(Vector.Abs(lanes), infinity) & ~Vector.Equals(lanes, Vector<T>.Zero);
        }

        (bool areOnes, bool arePlain) = (Vector.AllWhereAllBitsSet(ones), Vector.AllWhereAllBitsSet(plain));
        foreach (T value in run)
            (areOnes, arePlain) = (areOnes && value == T.One, arePlain && T.IsFinite(value) && value != T.Zero);
        return (areOnes, arePlain);
    }

    private CsrMatrix<T>? TryBorrow(int rows, int columns, LargeArray<int> indices)
    {
        try
        {
            var matrix = new CsrMatrix<T>(rows, columns, offsets, indices, values);
            if (matrix.IsSorted)
                return matrix;
        }
        catch (ArgumentException)
        {
            return null;
        }

        for (int row = 0; row < rows; row++)
        {
            (long start, int length) = (offsets[row], (int)(offsets[row + 1L] - offsets[row]));
            Span<uint> keys = MemoryMarshal.Cast<int, uint>(indices.AsSpan(start, length));
            RowSort.Sort(keys, values is null ? default : values.AsSpan(start, length));
        }

        return new(rows, columns, offsets, indices, values);
    }
}
