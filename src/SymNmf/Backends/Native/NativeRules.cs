namespace SymNmf.Backends;

/// <summary>Where a native library beats our kernels. docs/performance.md has the measurements.</summary>
internal static class NativeRules
{
    /// <summary>Householder QR works on a double copy of the block. Past this many entries, Cholesky QR saves that memory.</summary>
    public const int LargestHouseholderBlock = 1 << 20;

    /// <summary>
    /// LAPACK loses at order 48 and wins at 192. In between, it gains microseconds, which do not repay loading it.
    /// Our products won at every shape measured, so they have no rule.
    /// </summary>
    public static bool PrefersLapack(int order) => order >= 160;

    /// <summary>A generous time for any factorization: an eigensolver's 10n³ operations, at 5·10⁹ a second.</summary>
    public static double LapackSeconds(double order) => 2e-9 * order * order * order;
}
