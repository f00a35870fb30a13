using System.Diagnostics;

namespace SymNmf.Runtime;

/// <summary>
/// The contracts of pointer code: shapes, bounds and aliasing. Only a checked build (<c>-p:Checked=true</c>) has these
/// calls, or evaluates their arguments. A failure is our fault, never the caller's.
/// </summary>
internal static unsafe class Check
{
    public const string Symbol = "CHECKED";

    [Conditional(Symbol)]
    public static void That(bool holds, [CallerArgumentExpression(nameof(holds))] string contract = "")
    {
        if (!holds)
            throw new UnreachableException($"A contract is broken: {contract}.");
    }

    /// <summary>The run of <paramref name="count"/> items from <paramref name="start"/> lies in the length.</summary>
    [Conditional(Symbol)]
    public static void Within(long start, long count, long length) =>
        That(start >= 0 && count >= 0 && start + count <= length);

    [Conditional(Symbol)]
    public static void Shape<T>(MatrixView<T> matrix, int rows, int columns) where T : unmanaged =>
        That(matrix.Rows == rows && matrix.Columns == columns);

    /// <summary>The two share no memory.</summary>
    [Conditional(Symbol)]
    public static void Apart<T>(MatrixView<T> a, MatrixView<T> b) where T : unmanaged => That(!Overlap(a, b));

    /// <summary>The two have one shape, and are the same memory or share none, as element-wise work needs.</summary>
    [Conditional(Symbol)]
    public static void Alike<T>(MatrixView<T> a, MatrixView<T> b) where T : unmanaged
    {
        Shape(a, b.Rows, b.Columns);
        That(a.Data == b.Data || !Overlap(a, b));
    }

    /// <summary>result = X · block is well formed for an X of this shape.</summary>
    [Conditional(Symbol)]
    public static void Product<T>(int rows, int columns, MatrixView<T> block, MatrixView<T> result) where T : unmanaged
    {
        Shape(block, columns, result.Columns);
        Shape(result, rows, block.Columns);
        Apart(block, result);
    }

    /// <summary>The sampled rows ascend, and are rows of a matrix that has so many.</summary>
    [Conditional(Symbol)]
    public static void Sample<T>(RowSample<T> sample, int rows) where T : unmanaged
    {
        for (int index = 0; index < sample.Count; index++)
            That(sample.Rows[index] > (index == 0 ? -1 : sample.Rows[index - 1]) && sample.Rows[index] < rows);
    }

    private static bool Overlap<T>(MatrixView<T> a, MatrixView<T> b) where T : unmanaged =>
        a.Length > 0 && b.Length > 0 && a.Data < b.Data + b.Length && b.Data < a.Data + a.Length;
}
