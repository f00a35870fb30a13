using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>What a product costs, which is what the automatic choices go by.</summary>
/// <param name="Name">What to call the operator in a message.</param>
/// <param name="EntriesPerRow">The multiply-adds per row of the result and column of the block.</param>
/// <param name="StoredBytes">The memory that the operator itself occupies.</param>
/// <param name="CanSample">Whether sampled rows can be read without a full product.</param>
internal readonly record struct OperatorTraits(string Name, double EntriesPerRow, long StoredBytes, bool CanSample);

/// <summary>The products that an operator offers.</summary>
internal enum ProductKind
{
    Exact,
    Rough,
    Sampled,
}

/// <summary>A matrix as the solvers see it. Across ranks, the sizes count this rank's rows.</summary>
internal interface IOperator<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    int Rows { get; }

    OperatorTraits Traits { get; }

    /// <summary>The workspace of one product with a block of this width.</summary>
    double ProductBytes(Sizing sizing, int width, ProductKind kind);

    /// <summary>The least workspace that <see cref="Prepare"/> can do with.</summary>
    double PrepareBytes(Sizing sizing);

    /// <summary>Checks the entries as they are now and summarises them. It precedes the products of every computation.</summary>
    MatrixSummary Prepare(Backend<T> backend);

    /// <summary>result = X · block.</summary>
    void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result);

    /// <summary>The same, for a caller that can bear an error of 2⁻⁸ in each entry of the block.</summary>
    void ApplyRoughly(Backend<T> backend, MatrixView<T> block, MatrixView<T> result);

    /// <summary>The terms of <see cref="ApplySampled"/>, kept in the memory of its result; or an empty value if they cannot be.</summary>
    SortedSample<T> SortSampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> room);

    /// <summary>result = X · B, where only the sampled rows of B are not zero. The result must be zero beforehand.</summary>
    void ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result);
}
