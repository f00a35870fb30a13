using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>PGNCG. It is not monotone and has no second factor, so W keeps the best iterate seen.</summary>
internal sealed class GaussNewtonStepper<T> : IStepper<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private double best;
    private double latest;

    public string SingleFactorName => "PGNCG";

    public double Alpha { get; set; }

    public double Bytes(in Shape<T> shape, double sourceBytes) =>
        Math.Max(sourceBytes, GaussNewtonDirection<T>.Bytes(shape.Sizing, shape.Longest, shape.Rank));

    public void Begin(in Phase<T> phase, int iteration) => best = double.NegativeInfinity;

    public Reading Measure(in Phase<T> phase, bool isLast)
    {
        HalfStep<T> step = phase.Factors.HalfStep(isTransposed: false);
        if (!phase.Produce(ref step))
            return default;
        latest = phase.Factors.Measure(phase.Executor, step);
        if (latest >= best)
        {
            best = latest;
            PublishLatest(phase);
            Check.That(phase.Best.IsFree(phase.Factors.W));
            Tall<T>.Copy(phase.Executor, phase.Factors.H, phase.Factors.W);
        }

        return new(latest);
    }

    public void Advance(in Phase<T> phase)
    {
        PublishBest(phase, phase.Factors.W);
        double norm = Math.Sqrt(phase.Problem.Summary.SquaredNorm);
        GaussNewtonDirection<T>.Step(phase.Executor, phase.Factors.H, phase.Factors.GramH, phase.Factors.Product, norm);
        phase.Log.ChargeUpdate();
    }

    public void End(in Phase<T> phase, StopReason reason)
    {
        // An iteration limit asks for that very iterate.
        if (reason == StopReason.IterationLimit || latest >= best)
        {
            PublishLatest(phase);
            return;
        }

        Tall<T>.Copy(phase.Executor, phase.Factors.W, phase.Factors.H);
        Tall<T>.Gram(phase.Executor, phase.Factors.H, phase.Factors.H, phase.Factors.GramH);
        PublishBest(phase, phase.Factors.H);
    }

    private void PublishLatest(in Phase<T> phase)
    {
        phase.Best.Publish(phase.Factors.HalfStep(isTransposed: false), phase.Source.IsExact);
        phase.Best.Record(latest, phase.Source.IsExact);
    }

    private void PublishBest(in Phase<T> phase, MatrixView<T> copy)
    {
        phase.Best.Publish(copy);
        phase.Best.Record(best, phase.Source.IsExact);
    }
}
