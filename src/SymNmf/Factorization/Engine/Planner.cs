using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>Makes the automatic choices, by fixed rules. docs/methods.md gives the reasons.</summary>
internal static unsafe class Planner<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Stored entries per row and per unit of rank.
    private const double CheapProduct = 4;
    private const double DearProduct = 24;

    /// <summary>
    /// The best plan whose workspace fits in the room, or else the leanest, and the bytes by which it misses. It goes
    /// by the need of one thread, and of the neediest process, so that every thread count and process makes one choice.
    /// </summary>
    public static (Plan Plan, double Excess) Choose(
        Parts<T> parts, Shape<T> shape, bool isWarm, double room, RankGroup? ranks = null)
    {
        SymNmfOptions options = parts.Options;
        Plan plan = Prefer(options, shape, isWarm);
        if (shape.X is not AssumedOperator<T>)
            RequireSuited(parts, shape, plan, isWarm);
        for (int economies = 0; ; economies++)
        {
            double excess = Engine<T>.Bytes(parts, shape.Serial, plan) - room;
            ranks?.Max(&excess, 1);
            if (excess <= 0 || economies == 3)
                return (plan, excess);
            plan = economies switch
            {
                0 => plan with { EigenMethod = EigenMethod.Chebyshev },
                1 when options.Sketch == SketchMethod.Auto => plan with { Sketch = SketchMethod.None },
                2 when options.Start == StartMethod.Auto && !isWarm => plan with { Start = StartMethod.Random },
                _ => plan,
            };
        }
    }

    private static Plan Prefer(SymNmfOptions options, in Shape<T> shape, bool isWarm)
    {
        bool isAccelerated = options.Update == UpdateRule.Auto, picksSketch = options.Sketch == SketchMethod.Auto;
        bool isTextbook = !isAccelerated && !picksSketch;

        // What a product costs in units of the k × k work on a row, and so how much else is worth doing per product.
        double productCost = shape.X.Traits.EntriesPerRow / shape.Rank;
        bool addsSketch = picksSketch && !isWarm && productCost >= DearProduct;
        bool sketchesByEigensolver = addsSketch && shape.IsSymmetric;
        StartMethod automatic = isTextbook || !shape.IsSymmetric ? StartMethod.Random : StartMethod.Spectral;
        return new Plan
        {
            Rank = shape.Rank,
            Update = isAccelerated ? UpdateRule.Hals : options.Update,
            Sketch = addsSketch ? SketchMethod.Lai : picksSketch ? SketchMethod.None : options.Sketch,
            SketchesByEigensolver = sketchesByEigensolver,
            Start = isWarm ? StartMethod.Given : options.Start == StartMethod.Auto ? automatic : options.Start,
            Refines = options.Refine || addsSketch,
            IsAccelerated = isAccelerated,
            AdaptsAlpha = !isTextbook && shape.IsSymmetric && options.Alpha is null,
            Sweeps = !isAccelerated || productCost < CheapProduct ? 1 : productCost < DearProduct ? 2 : 4,
            SketchWidth = sketchesByEigensolver
                ? BlockEigensolver.Width(shape.Rank, shape.Size, sizeof(T))
                : RangeBasis<T>.Width(shape.Rank, options.Oversampling, shape.Size),
            EigenMethod = BlockEigensolver.Prefer(shape.X.Traits, shape.Rank),
        };
    }

    private static void RequireSuited(Parts<T> parts, in Shape<T> shape, in Plan plan, bool isWarm)
    {
        if (plan.Start == StartMethod.Given && !isWarm)
            throw new ArgumentException("The start is set to Given, but no factor was given.");
        if (!shape.IsSymmetric && parts.Stepper.SingleFactorName is { } rule)
            throw new ArgumentException($"{rule} works on X = HH' only. For a rectangular matrix use hals, bpp or mu.");
        parts.Stepper.RequireSuited(shape);
        parts.First(plan).RequireSuited(shape);
        Starts<T>.For(plan.Start).RequireSuited(shape);
        if (!shape.IsSymmetric && parts.Options.Alpha > 0)
        {
            throw new ArgumentException(
                "Alpha ties W to H, which have different shapes for a rectangular matrix. Leave it out.");
        }
    }
}
