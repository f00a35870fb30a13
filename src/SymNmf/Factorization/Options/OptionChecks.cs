namespace SymNmf.Factorization;

/// <summary>Refuses options that make no sense, before any work is done.</summary>
internal static class OptionChecks
{
    // The entries of a k × k matrix are counted in 32 bits.
    private const int LargestRank = 32_768;

    public static void Validate(SymNmfOptions options, int rank)
    {
        Require(rank >= 1, "rank", rank, "at least 1", ErrorCause.Rank);
        Require(rank <= LargestRank, "rank", rank, "at most 32768", ErrorCause.Rank);
        Require(options.Stop is >= StopRule.Gain and <= StopRule.Gradient, "stopping rule", (int)options.Stop, "a defined value");
        Require(options.Tolerance is >= 0 and < double.PositiveInfinity, "tolerance", options.Tolerance, "finite, and 0 or more");
        Require(options.MaxIterations >= 0, "iteration limit", options.MaxIterations, "0 or more");
        Require(!(options.TimeLimit < TimeSpan.Zero), "time limit", options.TimeLimit?.TotalSeconds, "0 or more");
        Require(options.Restarts >= 1, "number of restarts", options.Restarts, "at least 1");
        Require(options.Alpha is null or (>= 0 and < double.PositiveInfinity), "alpha", options.Alpha, "finite, and 0 or more");
        Require(!(options.MemoryLimit <= 0), "memory limit", options.MemoryLimit, "above 0");
        ValidatePower(options.Oversampling, options.PowerIterations, options.PowerRule);
        ValidateSampling(options.Samples, options.Tau, rank);
    }

    public static ArgumentException Undefined(string name, int value) =>
        new(FormattableString.Invariant($"The {name} is {value}, and must be a defined value."));

    public static void ValidatePower(int? oversampling, int? powerIterations, PowerRule rule)
    {
        Require(!(oversampling < 0), "oversampling", oversampling, "0 or more");
        Require(!(powerIterations < 0), "number of power iterations", powerIterations, "0 or more");
        Require(rule is PowerRule.Gain or PowerRule.Residual, "power rule", (int)rule, "a defined value");
    }

    public static void ValidateSampling(int? samples, double? tau, int rank)
    {
        Require(!(samples < rank), "number of samples", samples, $"at least the rank, {rank}", ErrorCause.Samples);
        Require(tau is null or (> 0 and <= 1), "tau", tau, "above 0 and at most 1");
    }

    public static void RequireRank(int rank, int largest, string what)
    {
        if (largest == 0)
            throw new ArgumentException("The matrix is empty.");
        if (rank < 1 || rank > largest)
        {
            string statement = $"The rank is {rank}, and must be from 1 to {largest}, the number of {what}.";
            throw Errors.Argument(ErrorCause.Rank, statement);
        }
    }

    /// <summary>Refuses a matrix with nothing to factor, or one whose squares do not fit the precision.</summary>
    public static void RequireUsable<T>(MatrixSummary summary)
    {
        if (double.IsNaN(summary.SquaredNorm + summary.Maximum + summary.Sum) && !double.IsPositiveInfinity(summary.SquaredNorm))
            throw NumericFaults.Overflow();
        if (IsZero(summary))
        {
            throw Errors.Argument(
                ErrorCause.ZeroMatrix,
                "Every entry of the matrix is zero, so there is nothing to factor.",
                "A graph needs at least one edge between two different vertices.");
        }

        RequireScale<T>(summary);
    }

    /// <summary>Refuses a matrix that is not zero and whose squares do not fit the precision.</summary>
    public static void RequireScale<T>(MatrixSummary summary)
    {
        double limit = typeof(T) == typeof(float) ? 1e32 : 1e200;
        if (!IsZero(summary) && !(summary.SquaredNorm < limit && summary.SquaredNorm > 1 / limit))
        {
            bool isSingle = typeof(T) == typeof(float);
            string fault = summary.SquaredNorm < 1 ? "small" : "large", precision = isSingle ? "single" : "double";
            throw Errors.Argument(
                ErrorCause.Scale,
                $"The entries of the matrix are too {fault} to be squared in {precision} precision.",
                isSingle ? "Use double, or rescale them." : "Rescale them.");
        }
    }

    /// <summary>Refuses a tall matrix that is empty, or too wide for its Gram matrix, as when it was passed transposed.</summary>
    public static void RequireThin(int rows, int columns)
    {
        RequireRank(1, Math.Min(rows, columns), "columns");
        Require(columns <= LargestRank, "number of columns", columns, "at most 32768");
        MemoryLimit.Require(200.0 * columns * columns, $"A matrix of {columns} columns", "It should be tall and thin.");
    }

    private static bool IsZero(MatrixSummary summary) => summary is { SquaredNorm: <= 0, Maximum: <= 0, Sum: 0 };

    private static void Require(bool holds, string name, double? value, string rule, ErrorCause cause = default)
    {
        if (!holds)
            throw Errors.Argument(cause, FormattableString.Invariant($"The {name} is {value}, and must be {rule}."));
    }
}
