namespace SymNmf;

/// <summary>Why a solve ended. After a very early stop, see <see cref="SolveSummary.HasFactor"/>.</summary>
public enum StopReason
{
    /// <summary>The stopping rule was met.</summary>
    Converged,

    /// <summary><see cref="SymNmfOptions.MaxIterations"/> was reached first.</summary>
    IterationLimit,

    /// <summary><see cref="SymNmfOptions.TimeLimit"/> was reached first, or cut the start short.</summary>
    TimeLimit,

    /// <summary>The cancellation token was signalled.</summary>
    Cancelled,
}
