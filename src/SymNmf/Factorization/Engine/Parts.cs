namespace SymNmf.Factorization;

/// <summary>The stepper and the sources that the options call for. One set serves every solve of a solver.</summary>
internal sealed class Parts<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ISource<T> sketch;

    /// <exception cref="ArgumentException">An option is out of range, or two of them do not go together.</exception>
    public Parts(SymNmfOptions options, int rank)
    {
        OptionChecks.Validate(options, rank);
        (Options, Rank, Stepper) = (options, rank, Steppers<T>.Create(options.Update));
        _ = Starts<T>.For(options.Start == StartMethod.Auto ? StartMethod.Random : options.Start);
        sketch = options.Sketch switch
        {
            SketchMethod.None => Exact,
            SketchMethod.Auto or SketchMethod.Lai => new LowRankSource<T>(options, isCompressed: false),
            SketchMethod.Compressed => new LowRankSource<T>(options, isCompressed: true),
            SketchMethod.Lvs => new SampledSource<T>(options),
            _ => throw OptionChecks.Undefined("sketch", (int)options.Sketch),
        };
        if (sketch.ServesHalfStepsOnly && Stepper.SingleFactorName is { } rule)
        {
            throw new ArgumentException(
                $"{rule} cannot use the {options.Sketch.ToString().ToLowerInvariant()} sketch, which approximates a "
                + $"least-squares half-step, and {rule} has none. Use the lai sketch, or another update rule.");
        }
    }

    public SymNmfOptions Options { get; }

    public int Rank { get; }

    public IStepper<T> Stepper { get; init; }

    public ISource<T> Exact { get; } = new ExactSource<T>();

    /// <summary>The source of a run's first iterations.</summary>
    public ISource<T> First(in Plan plan) => plan.Sketch == SketchMethod.None ? Exact : sketch;
}
