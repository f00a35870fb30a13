namespace SymNmf.Runtime;

/// <summary>
/// Bounds the work between two polls in a loop on the caller's thread. Every rank repeats such k × k work on the same
/// bits, so the polls, which are collective, fall in the same places on all of them.
/// </summary>
internal struct Pace(Executor executor)
{
    /// <summary>In multiply-adds: about a millisecond where they are bound by memory.</summary>
    public const double WorkBetweenPolls = 1 << 21;

    // Infinite once interrupted, so that no further work is allowed.
    private double work = executor.IsInterrupted ? double.PositiveInfinity : 0;

    /// <summary>Counts the work that comes next, and says whether to do it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(double multiplyAdds) =>
        (work += multiplyAdds) < WorkBetweenPolls || (work = Poll(executor)) == 0;

    private static double Poll(Executor executor) =>
        executor.IsInterrupted || executor.ShouldStop() ? double.PositiveInfinity : 0;
}
