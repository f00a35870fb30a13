using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>Leverage-score sampling: G = Σ wᵢoᵢoᵢᵀ and Y = Σ wᵢX[i, :]ᵀoᵢᵀ over a fresh hybrid sample.</summary>
internal sealed unsafe class SampledSource<T>(SymNmfOptions options) : ISource<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private RandomKey key;
    private long draws;

    // The leading rows of the product block that are known to be zero. An update zeroes a product summed in place.
    private int zeroRows;

    public bool IsRepeatable => false;

    public bool ServesHalfStepsOnly => true;

    public SourceBytes Bytes(in Shape<T> shape, in Plan plan)
    {
        int samples = options.Samples ?? HybridDraw<T>.DefaultSamples(Math.Max(shape.Size, shape.Longest), shape.Rank);
        double drawing = HybridDraw<T>.Bytes(shape.Sizing, shape.Longest, shape.Rank, samples, options.Tau);
        return new(drawing + shape.Product(shape.Rank, ProductKind.Sampled));
    }

    public void RequireSuited(in Shape<T> shape)
    {
        if (shape.X.Traits is { CanSample: false, Name: string name })
        {
            throw Errors.Argument(
                ErrorCause.NoRowsToSample,
                $"Leverage-score sampling reads single rows of X, and {name} has no stored rows to read.",
                "Use the lai sketch, or none.");
        }
    }

    public void Begin(int run) =>
        (key, draws, zeroRows) = (RandomKey.For(options.Seed, RandomPurpose.Sampling).Derive(run), 0, 0);

    public void Produce(in Problem<T> problem, ref HalfStep<T> step, SolveLog log)
    {
        Backend<T> backend = problem.Backend;
        using Arena.Scope scope = backend.Arena.Open();
        RandomKey next = key.Derive(draws++);
        var draw = HybridDraw<T>.ByLeverage(backend, step.Fixed, step.FixedGram, options.Samples, options.Tau, next);
        RowSample<T> sample = draw.Gather(backend.Executor, step.Fixed, step.Gram);
        log.ChargeSampling(draw.DeterministicSampleShare, draw.DeterministicMassShare);
        IOperator<T> x = problem.Side(step.IsTransposed);
        MatrixView<T> product = step.Product;
        step.IsConsumed = true;
        if (SortedSample.Pays(product.Length * sizeof(T)))
            step.Unsummed = x.SortSampled(backend, sample, product);
        if (!step.Unsummed.IsEmpty)
        {
            zeroRows = 0;
            return;
        }

        if (zeroRows < product.Rows)
            Tall<T>.Clear(backend.Executor, product.Slice(zeroRows, product.Rows - zeroRows));
        zeroRows = Math.Max(zeroRows, product.Rows);
        x.ApplySampled(backend, sample, product);
    }

    /// <summary>The noise is far above any tolerance, so only means over several iterations can be compared.</summary>
    public bool HasSettled(ref Convergence convergence, in Reading reading) =>
        convergence.HasStalled(reading.Explained);
}
