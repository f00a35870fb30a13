using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>Updates W from H and then H from W, under any rule for rows and any source.</summary>
internal sealed class AlternatingStepper<TRule, T> : IStepper<T>
    where TRule : struct, IUpdateRule<TRule, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Factors start apart, so there is a pause between looks at whether they drift apart.
    private const int IterationsBetweenLooks = 6;

    private Extrapolation extrapolation;
    private HalfStep<T> forward;
    private bool isAhead;
    private double explainedByW;
    private double mostExplained;
    private int nextLook;

    public string? SingleFactorName => null;

    public double Alpha { get; set; }

    // A sum, since the update may hold a tile for a product that it sums itself.
    public double Bytes(in Shape<T> shape, double sourceBytes) =>
        sourceBytes + FactorUpdate<T>.Bytes<TRule>(shape.Sizing, shape.Longest, shape.Rank);

    public void FreeZeros(in Phase<T> phase)
    {
        if (!TRule.LocksZeros)
            return;
        phase.Best.Publish(phase.Factors.H);
        ZeroLifting<T>.Run(phase.Executor, phase.Factors.H, phase.Factors.GramH);
        ZeroLifting<T>.Run(phase.Executor, phase.Factors.W, phase.Factors.GramW);
    }

    public void Begin(in Phase<T> phase, int iteration)
    {
        extrapolation = new(phase.Problem.Plan.IsAccelerated && phase.Source.IsRepeatable);
        (explainedByW, mostExplained) = (double.NaN, double.NegativeInfinity);
        nextLook = iteration + IterationsBetweenLooks;
    }

    public Reading Measure(in Phase<T> phase, bool isLast)
    {
        forward = phase.Factors.HalfStep(isTransposed: false);
        if (!phase.Produce(ref forward))
            return default;

        // Updating W leaves H alone and yields ⟨XH, H⟩ on the way, which saves a pass unless this is the end.
        // Some products are summed only there.
        isAhead = phase.Problem.IsSymmetric && (!isLast || forward.IsConsumed);
        double explained = PublishAndMeasure(phase, forward, updates: isAhead);
        extrapolation.Observe(explained);
        return new(explained, phase.Problem.Plan.IsAccelerated ? explainedByW : double.NaN);
    }

    public bool TryRepair(in Phase<T> phase, int iteration, in Reading reading, bool hasSettled, double tolerance)
    {
        // Factors that drift apart make the fit fall.
        mostExplained = Math.Max(mostExplained, reading.Explained);
        bool isSuspect = hasSettled || (reading.Explained < mostExplained && iteration >= nextLook);
        if (!isSuspect || !phase.Problem.Plan.AdaptsAlpha || !phase.Source.IsRepeatable)
            return false;
        nextLook = iteration + IterationsBetweenLooks;
        bool isWorseThanZero = hasSettled && reading.Explained < -tolerance * phase.Problem.Summary.SquaredNorm;
        if (Coupling<T>.Tighten(phase, Alpha, isWorseThanZero) is not { } raised)
            return false;
        Alpha = raised;
        Begin(phase, iteration);
        return true;
    }

    public void Advance(in Phase<T> phase)
    {
        // The factors of a rectangular matrix are a result only together, and stay one while either's rows change.
        if (!isAhead)
        {
            phase.Best.Publish(phase.Factors.H);
            Update(phase, forward);
        }

        HalfStep<T> backward = phase.Factors.HalfStep(isTransposed: true);
        if (!phase.Produce(ref backward))
            return;
        if (phase.Problem.IsSymmetric)
            explainedByW = PublishAndMeasure(phase, backward, updates: true);
        else
            Update(phase, backward);
        phase.Log.ChargeUpdate();
    }

    /// <summary>Returns c for the step's fixed factor, which is the published one while the other is updated.</summary>
    private double PublishAndMeasure(in Phase<T> phase, in HalfStep<T> step, bool updates)
    {
        phase.Best.Publish(step, phase.Source.IsExact);
        Check.That(!updates || phase.Best.IsFree(step.IsTransposed ? phase.Factors.H : phase.Factors.W));
        double explained;
        if (updates)
        {
            double cross = Update(phase, step);
            explained = phase.Executor.IsInterrupted ? double.NaN : phase.Factors.Explained(step, cross);
        }
        else
        {
            explained = phase.Factors.Measure(phase.Executor, step);
        }

        phase.Best.Record(explained, phase.Source.IsExact);
        return explained;
    }

    private double Update(in Phase<T> phase, in HalfStep<T> step)
    {
        for (int index = 0; index < step.Gram.Rows; index++)
            step.Gram[index, index] += Alpha;
        var update = new FactorUpdate<T>
        {
            Factor = step.IsTransposed ? phase.Factors.H : phase.Factors.W,
            Product = step.Product,
            Fixed = phase.Problem.IsSymmetric ? step.Fixed : default,
            Alpha = Alpha,
            Extrapolation = extrapolation.Weight,
            ClearsProduct = step.IsConsumed,
            Unsummed = step.Unsummed,
        };
        var inputs = new RuleInputs(phase.Executor, step.Gram, phase.Problem.Plan.Sweeps, phase.Problem.Floor);
        return update.Run<TRule>(inputs, step.IsTransposed ? phase.Factors.GramH : phase.Factors.GramW);
    }
}
