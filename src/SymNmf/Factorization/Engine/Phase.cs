namespace SymNmf.Factorization;

/// <summary>What a stepper is handed: a run of iterations on one source.</summary>
internal readonly struct Phase<T>(
    in Problem<T> problem, in Factors<T> factors, ISource<T> source, BestFactor<T> best, SolveLog log)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Problem<T> Problem = problem;
    public readonly Factors<T> Factors = factors;
    public readonly ISource<T> Source = source;
    public readonly BestFactor<T> Best = best;
    public readonly SolveLog Log = log;

    public Executor Executor => Problem.Executor;

    /// <summary>Has the source fill the step's product and Gram matrix. Returns false if interrupted.</summary>
    public bool Produce(ref HalfStep<T> step)
    {
        Best.ForgetProduct();
        if (!Executor.IsInterrupted)
            Source.Produce(Problem, ref step, Log);
        Log.ChargeProduct();
        return !Executor.ShouldStop();
    }
}
