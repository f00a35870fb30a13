using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>
/// D^−½ A D^−½ for an A that is known only by its products. Its diagonal cannot be seen, and stays in.
/// </summary>
internal sealed unsafe class NormalizedOperator<T>(SymmetricOperator<T> weights, double regularization)
    : BuiltInOperator<T>(weights.Size) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LargeArray<T> scales = new(weights.Size);

    internal override OperatorTraits Traits => weights.Traits with { CanSample = false };

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind) =>
        Sizing.Block<T>(Size, width) + weights.ProductBytes(sizing, width, ProductKind.Exact);

    internal override double PrepareBytes(Sizing sizing) => 2 * SummaryProbe<T>.Bytes(sizing, Size, 1);

    internal override MatrixSummary Prepare(Backend<T> backend)
    {
        Refresh(backend);
        return SummaryProbe<T>.Run(backend, this);
    }

    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(Size, Size, block, result);
        using Arena.Scope scope = backend.Arena.Open();
        MatrixView<T> scaled = backend.Arena.Matrix<T>(Size, block.Columns);
        fixed (T* factors = &scales.First)
        {
            backend.Executor.ForRows<T, ScaleJob>(new(block, factors, scaled), Size, 4 * block.Columns);
            weights.Apply(backend, scaled, result);
            backend.Executor.ForRows<T, ScaleJob>(new(result, factors, result), Size, 4 * block.Columns);
        }
    }

    private protected override void Refresh(Backend<T> backend)
    {
        if (weights is BuiltInOperator<T>)
            weights.Prepare(backend);
        using Arena.Scope scope = backend.Arena.Open();
        MatrixView<T> ones = backend.Arena.Matrix<T>(Size, 1), degrees = backend.Arena.Matrix<T>(Size, 1);
        new Span<T>(ones.Data, Size).Fill(T.One);
        weights.Apply(backend, ones, degrees);
        for (int row = 0; row < Size && !backend.Executor.IsInterrupted; row++)
        {
            if (degrees[row, 0] < T.Zero)
                throw new ArgumentException($"The weights of vertex {row} sum to less than 0. Set Normalize to false.");
        }

        fixed (T* factors = &scales.First)
            DegreeScaling<T>.Compute(backend.Executor, degrees, regularization, factors);
    }

    private readonly struct ScaleJob(MatrixView<T> source, T* factors, MatrixView<T> target) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                for (int column = 0; column < source.Columns; column += TVector.Count)
                {
                    TVector mask = TVector.FirstLanes(source.Columns - column);
                    TVector values = TVector.LoadMasked(source.Row(row) + column, mask);
                    TVector.StoreMasked(target.Row(row) + column, mask, values * TVector.Create(factors[row]));
                }
            }
        }
    }
}
