namespace SymNmf.Runtime;

/// <summary>How the hot methods are compiled.</summary>
internal static class Jit
{
    /// <summary>
    /// Optimised from the first call, and compiled alone. Inlined into a small caller, a kernel would use up that
    /// caller's inlining budget, and its vector operations would turn into calls.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
