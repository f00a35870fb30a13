using SymNmf.Backends;
using SymNmf.Operators;
using SymNmf.Sketching;

namespace SymNmf.Solvers;

/// <summary>Leverage-score sampling: G = Σ wᵢoᵢoᵢᵀ and Y = Σ wᵢX[i, :]ᵀoᵢᵀ over a fresh hybrid sample.</summary>
internal sealed unsafe class SampledSource<T> : ISource<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private int? samples;
    private double? tau;
    private RandomKey key;
    private long draws;

    // The update zeroes a product that was summed in place, ready for the next.
    private bool isProductZero;

    /// <summary>The latest product, if its block holds terms for the update to sum rather than their sums.</summary>
    public SortedSample<T> Unsummed { get; private set; }

    public void Begin(SymNmfOptions options, int run)
    {
        (samples, tau, draws, isProductZero) = (options.Samples, options.Tau, 0, false);
        key = RandomKey.For(options.Seed, RandomPurpose.Sampling).Derive(run);
    }

    public void Produce(SolveState<T> state, in HalfStep<T> step)
    {
        Backend<T> backend = state.Backend;
        using Arena.Scope scope = backend.Arena.Open();
        HybridDraw<T> draw = HybridDraw<T>.ByLeverage(backend, step.Fixed, step.FixedGram, samples, tau, key.Derive(draws++));
        RowSample<T> sample = draw.Gather(backend.Executor, step.Fixed, step.Gram);
        state.Log.ChargeSampling(draw.DeterministicSampleShare, draw.DeterministicMassShare);
        IOperator<T> x = state.Side(step.IsTransposed);
        Unsummed = SortedSample.Pays(step.Product.Length * sizeof(T)) ? x.SortSampled(backend, sample, step.Product) : default;
        if (Unsummed.IsEmpty)
        {
            if (!isProductZero)
                Tall<T>.Clear(backend.Executor, state.Product);
            x.ApplySampled(backend, sample, step.Product);
        }

        isProductZero = Unsummed.IsEmpty;
    }
}
