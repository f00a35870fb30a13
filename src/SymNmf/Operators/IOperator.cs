using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>What a product costs, which is what the automatic choices go by.</summary>
/// <param name="Name">What to call the operator in a message.</param>
/// <param name="EntriesPerRow">The multiply-adds per row of the result and column of the block.</param>
/// <param name="StoredBytes">The memory that the operator itself occupies.</param>
/// <param name="ScratchBlocks">The workspace of a product, in blocks of the result's size, besides any <see cref="GatherCopy"/>.</param>
/// <param name="CanSample">Whether sampled rows can be read without a full product.</param>
internal readonly record struct OperatorTraits(string Name, double EntriesPerRow, long StoredBytes, double ScratchBlocks, bool CanSample)
{
    /// <summary>Whether a product gathers rows of the block, and whether it scales them.</summary>
    public (bool Gathers, bool Scales) Sparsity { get; init; }

    /// <summary>Whether a sparse product also serves other ranks, in pieces too small to sort by window.</summary>
    public bool HasPeers { get; init; }

    /// <summary>The columns of each scratch block, from those of the block and the lanes of a vector. The default is that of the dense kernels.</summary>
    public Func<int, int, int>? ScratchColumns { get; init; }
}

/// <summary>A matrix as the solvers see it. Across ranks, the sizes count this rank's rows.</summary>
internal interface IOperator<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    int Rows { get; }

    OperatorTraits Traits { get; }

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
