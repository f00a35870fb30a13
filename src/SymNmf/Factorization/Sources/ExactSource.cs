using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>The products with X itself.</summary>
internal sealed class ExactSource<T> : ISource<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool IsExact => true;

    public SourceBytes Bytes(in Shape<T> shape, in Plan plan) => new(shape.Product(shape.Rank));

    public void Produce(in Problem<T> problem, ref HalfStep<T> step, SolveLog log)
    {
        problem.Side(step.IsTransposed).Apply(problem.Backend, step.Fixed, step.Product);
        step.FixedGram.CopyTo(step.Gram);
    }
}
