namespace SymNmf.Runtime;

/// <summary>The error raised instead of returning a NaN.</summary>
internal static class NumericFaults
{
    public static ArithmeticException Overflow() => new(
        "The computation produced a NaN or an infinity. Either the operator returned one, or the values are too large for this precision: rescale them, or use double.");
}
