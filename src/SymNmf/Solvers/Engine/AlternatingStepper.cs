using SymNmf.Updates;

namespace SymNmf.Solvers;

/// <summary>Updates W from H and then H from W, under any rule and any source.</summary>
internal sealed unsafe class AlternatingStepper<T>(SolveState<T> state, ISource<T> exact) : IStepper<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private ISource<T>? source;
    private Extrapolation extrapolation;
    private bool isAhead;

    /// <summary>c for W, which the update of H gives for free.</summary>
    public double ExplainedByW { get; private set; }

    private bool IsSampled => source is SampledSource<T>;

    public void Begin(ISource<T> source)
    {
        this.source = source;
        extrapolation = new(state.Plan.IsAccelerated && !IsSampled);
        ExplainedByW = double.NegativeInfinity;
    }

    public double Measure(bool isLast)
    {
        // Updating W leaves H alone and yields ⟨XH, H⟩ on the way, which saves a pass unless this is the end.
        // A sampled product may be summed only there.
        isAhead = state.IsSymmetric && (!isLast || IsSampled);
        double explained = isAhead ? UpdateAndMeasure(isTransposed: false) : state.MeasureExplained();
        state.Answer = new(state.H, explained, source == exact, HasProduct: source == exact);
        extrapolation.Observe(explained);
        return explained;
    }

    public bool Advance()
    {
        if (!isAhead)
        {
            state.Answer = state.Answer with { IsExact = false, HasProduct = false };
            Update(isTransposed: false);
        }

        if (state.Executor.IsInterrupted || !state.Produce(source!, isTransposed: true))
            return false;
        if (state.IsSymmetric)
        {
            // From here H is being overwritten, and W is the last whole iterate.
            ExplainedByW = UpdateAndMeasure(isTransposed: true);
            state.Answer = new(state.W, ExplainedByW, source == exact, HasProduct: source == exact);
        }
        else
        {
            Update(isTransposed: true);
        }

        state.Log.ChargeUpdate();
        return !state.Executor.IsInterrupted;
    }

    public void End(StopReason reason)
    {
    }

    private double UpdateAndMeasure(bool isTransposed)
    {
        HalfStep<T> step = state.HalfStep(isTransposed);
        double cross = Update(isTransposed);
        if (state.Executor.IsInterrupted)
        {
            if (IsSampled)
                return state.Answer.Explained;
            using Interruption.Suspension whole = state.Executor.Interruption.Suspend();
            cross = Tall<T>.Dot(state.Executor, step.Product, step.Fixed);
        }

        return SolveState<T>.Explained(cross, step.FixedGram, step.FixedGram);
    }

    private double Update(bool isTransposed)
    {
        HalfStep<T> step = state.HalfStep(isTransposed);
        for (int index = 0; index < step.Gram.Rows; index++)
            step.Gram[index, index] += state.Alpha;
        var update = new FactorUpdate<T>
        {
            Factor = isTransposed ? state.H : state.W,
            Product = step.Product,
            Fixed = state.IsSymmetric ? step.Fixed : default,
            Alpha = state.Alpha,
            Extrapolation = extrapolation.Weight,
            ClearsProduct = IsSampled,
            Unsummed = (source as SampledSource<T>)?.Unsummed ?? default,
        };
        return update.Run(state.Executor, state.Plan.Update, step.Gram, state.Plan.Sweeps, state.Floor, isTransposed ? state.GramH : state.GramW);
    }
}
