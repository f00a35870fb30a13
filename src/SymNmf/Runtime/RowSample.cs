namespace SymNmf.Runtime;

/// <summary>Distinct sampled rows in ascending order, and for each the row wᵢoᵢ that multiplies it.</summary>
internal readonly unsafe struct RowSample<T>(int* rows, MatrixView<T> weighted) where T : unmanaged
{
    public readonly int* Rows = rows;
    public readonly MatrixView<T> Weighted = weighted;

    public int Count => Weighted.Rows;
}
