using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>
/// Lowers ‖X − HHᵀ‖² + λ‖F − HVᵀ‖², which is the joint objective over β = 1/λ. H is split in two tied copies, as in
/// every alternating rule, and each carries half of the features' term. So where they meet, H is stationary for the
/// objective itself at any α. The problem's squared norm must be ‖X‖² + λ‖F‖².
/// </summary>
/// <param name="features">F.</param>
/// <param name="weight">λ.</param>
/// <param name="profiles">V, a row for each feature, updated in place.</param>
internal sealed class JointStepper<TRule, T>(RectangularOperator<T> features, double weight, MatrixView<T> profiles)
    : IStepper<T>
    where TRule : struct, IUpdateRule<TRule, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Room for FᵀH, and then for FV.
    private MatrixView<T> product;
    private MatrixView<double> profileGram;
    private HalfStep<T> forward;

    public string? SingleFactorName => null;

    public double Alpha { get; set; }

    public double Bytes(in Shape<T> shape, double sourceBytes)
    {
        int longest = Math.Max(features.Rows, profiles.Rows);
        double multiplying = Math.Max(
            features.ProductBytes(shape.Sizing, shape.Rank, ProductKind.Exact),
            features.Transposed.ProductBytes(shape.Sizing, shape.Rank, ProductKind.Exact));
        return Sizing.Block<T>(longest, shape.Rank) + Sizing.Square(shape.Rank) + Math.Max(sourceBytes, multiplying)
            + FactorUpdate<T>.Bytes<TRule>(shape.Sizing, longest, shape.Rank);
    }

    public void Begin(in Phase<T> phase, int iteration)
    {
        product = phase.Problem.Arena.Matrix<T>(Math.Max(features.Rows, profiles.Rows), profiles.Columns);
        profileGram = phase.Problem.Arena.Matrix<double>(profiles.Columns, profiles.Columns);
    }

    /// <summary>Also fits V to H, so that the reading is of the two together.</summary>
    public Reading Measure(in Phase<T> phase, bool isLast)
    {
        Factors<T> factors = phase.Factors;
        phase.Best.Publish(factors.H);
        forward = factors.HalfStep(isTransposed: false);
        if (!phase.Produce(ref forward))
            return default;
        MatrixView<T> targets = product.Reshape(profiles.Rows, profiles.Columns);
        features.Transposed.Apply(phase.Problem.Backend, factors.H, targets);
        phase.Log.ChargeProduct();
        var update = new FactorUpdate<T> { Factor = profiles, Product = targets };
        update.Run<TRule>(Inputs(phase, factors.GramH), profileGram);
        double cross = Tall<T>.Dot(phase.Executor, targets, profiles);
        double ofLinks = factors.Measure(phase.Executor, forward);
        if (phase.Executor.IsInterrupted)
            return default;
        double explained = ofLinks + weight * (2 * cross - SmallMatrix.Dot(factors.GramH, profileGram));
        phase.Best.Record(double.IsFinite(explained) ? explained : throw NumericFaults.Overflow(), isExact: true);
        return new(explained);
    }

    public void Advance(in Phase<T> phase)
    {
        MatrixView<T> pull = product.Reshape(features.Rows, profiles.Columns);
        features.Apply(phase.Problem.Backend, profiles, pull);
        phase.Log.ChargeProduct();
        Update(phase, forward, pull, phase.Factors.W, phase.Factors.GramW);
        HalfStep<T> backward = phase.Factors.HalfStep(isTransposed: true);
        if (phase.Produce(ref backward))
            Update(phase, backward, pull, phase.Factors.H, phase.Factors.GramH);
    }

    // V has the units of F over those of H, so the problem's floor, which is for H, does not apply to it.
    private static RuleInputs Inputs(in Phase<T> phase, MatrixView<double> gram) =>
        new(phase.Executor, gram, phase.Problem.Plan.Sweeps, Floor: 0);

    private void Update(
        in Phase<T> phase, in HalfStep<T> step, MatrixView<T> pull, MatrixView<T> factor, MatrixView<double> gram)
    {
        Tall<T>.Combine(phase.Executor, step.Product, 1, step.Product, weight / 2, pull);
        for (int row = 0; row < gram.Rows; row++)
        {
            for (int column = 0; column < gram.Rows; column++)
                step.Gram[row, column] += weight / 2 * profileGram[row, column] + (row == column ? Alpha : 0);
        }

        var update = new FactorUpdate<T> { Factor = factor, Product = step.Product, Fixed = step.Fixed, Alpha = Alpha };
        update.Run<TRule>(Inputs(phase, step.Gram) with { Floor = phase.Problem.Floor }, gram);
        phase.Log.ChargeUpdate();
    }
}
