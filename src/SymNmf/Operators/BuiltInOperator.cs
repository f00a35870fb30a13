using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>An operator whose product runs on a backend. Its public product is that one, checked and pinned.</summary>
internal abstract unsafe class BuiltInOperator<T>(int size) : SymmetricOperator<T>(size) where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The backend of the solver whose custom operator is running on this thread.</summary>
    [field: ThreadStatic]
    internal static Backend<T>? Host { get; set; }

    internal abstract override OperatorTraits Traits { get; }

    public sealed override void Multiply(ReadOnlyMatrixSpan<T> block, MatrixSpan<T> result)
    {
        if (block.Rows != Size || result.Rows != Size || block.Columns != result.Columns)
            throw new ArgumentException($"A product with a {Size} x {Size} matrix cannot take a {block.Rows} x {block.Columns} block to a {result.Rows} x {result.Columns} result.");
        if (Size == 0 || block.Columns == 0)
            return;
        using Backend<T>? own = Host is null ? Backend<T>.Create(new ComputeOptions { Backend = BackendKind.Managed }) : null;
        fixed (T* input = &block.First, output = &result.First)
        {
            if (Math.Abs(input - output) < (long)Size * block.Columns)
                throw new ArgumentException("The result overlaps the block.", nameof(result));
            Backend<T> backend = own ?? Host!;
            CheckStructure(backend.Executor);
            Refresh(backend);
            Apply(backend, new(input, Size, block.Columns), new(output, Size, block.Columns));
        }
    }

    internal override double PrepareBytes(Sizing sizing) => 0;

    internal sealed override double PrepareBytesWithin(Sizing sizing, double room) => PrepareBytes(sizing);

    internal abstract override MatrixSummary Prepare(Backend<T> backend);

    internal abstract override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result);

    /// <summary>Confirms that borrowed indices are still in range, which a solve does in <see cref="Prepare"/>.</summary>
    private protected virtual void CheckStructure(Executor executor)
    {
    }

    /// <summary>The part of <see cref="Prepare"/> that a product depends on.</summary>
    private protected virtual void Refresh(Backend<T> backend)
    {
    }
}
