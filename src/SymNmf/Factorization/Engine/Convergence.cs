namespace SymNmf.Factorization;

/// <summary>What an iteration measures. c = ‖X‖² − ‖X − HHᵀ‖² is the part of X explained.</summary>
/// <param name="Explained">c for H.</param>
/// <param name="HalfStepExplained">c for the W before it, if that counts towards convergence; otherwise NaN.</param>
/// <param name="RelativeGradient">For the gradient rule, the projected gradient over its first value.</param>
internal readonly record struct Reading(
    double Explained, double HalfStepExplained = double.NaN, double RelativeGradient = double.NaN);

/// <summary>The stopping rules, for one phase of a run.</summary>
/// <param name="rule">The rule.</param>
/// <param name="tolerance">Its threshold.</param>
/// <param name="matrix">The matrix being fitted.</param>
/// <param name="epsilon">The precision.</param>
/// <param name="isConfirming">Whether the rule was just met on a sketch of the leading eigenpairs, so that one quiet iteration on X settles it.</param>
internal struct Convergence(StopRule rule, double tolerance, MatrixSummary matrix, double epsilon, bool isConfirming = false)
{
    private const int Streak = 4;

    // Sampled measurements are compared as means over this many iterations.
    private const int Window = 5;

    private int quiet;
    private double previous = double.NaN;
    private double previousHalf = double.NaN;
    private double windowSum;
    private int windowCount;

    /// <summary>The rule that the options name.</summary>
    public bool IsMet(in Reading reading)
    {
        double explained = reading.Explained;

        // W's progress counts too, which proves a standstill in half the products.
        if (rule == StopRule.Gain && !isConfirming && double.IsFinite(reading.HalfStepExplained))
            Count(ref previousHalf, reading.HalfStepExplained);
        if (tolerance == 0)
            return false;
        if (rule == StopRule.Gradient)
            return reading.RelativeGradient < tolerance;
        if (rule == StopRule.Gain && !matrix.IsNormEstimated && Math.Abs(matrix.SquaredNorm - explained) <= 4 * epsilon * matrix.SquaredNorm)
            return true;
        Count(ref previous, explained);
        return quiet >= (isConfirming ? 1 : Streak);
    }

    /// <summary>
    /// The rule for sampled iterations, whose noise is far above any tolerance: they end when the mean of c over a
    /// window gains no more on the window before than the tolerance allows.
    /// </summary>
    public bool HasStalled(double explained)
    {
        windowSum += explained;
        if (++windowCount < Window)
            return false;
        double mean = windowSum / Window, gain = mean - previous;
        (previous, windowSum, windowCount) = (mean, 0, 0);
        return tolerance > 0 && gain <= Window * Threshold(mean);
    }

    /// <summary>The change in c that the gain rule takes for no change.</summary>
    public readonly double Threshold(double explained)
    {
        // An estimated norm can put r² at zero while the fit still moves, and no change below rounding can be seen.
        double remaining = Math.Max(matrix.SquaredNorm - explained, matrix.IsNormEstimated ? 1e-4 * matrix.SquaredNorm : 0);
        return Math.Max(tolerance * Math.Min(Math.Abs(explained), remaining), epsilon / 4 * Math.Abs(explained));
    }

    private void Count(ref double last, double explained)
    {
        if (!double.IsNaN(last))
        {
            bool isQuiet = rule == StopRule.Gain ? Math.Abs(explained - last) <= Threshold(explained) : Residual(last) - Residual(explained) < tolerance;
            quiet = isQuiet ? quiet + 1 : 0;
        }

        last = explained;
    }

    private readonly double Residual(double explained) => Math.Sqrt(Math.Max(0, 1 - explained / matrix.SquaredNorm));
}
