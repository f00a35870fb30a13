namespace SymNmf;

/// <summary>The calls that <see cref="WarmUp"/> can prepare.</summary>
[Flags]
public enum WarmUpCalls
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary><see cref="SymmetricNmf"/> and <see cref="SymNmfSolver{T}"/>, on sparse matrices.</summary>
    FactorizeSparse = 1,

    /// <summary><see cref="SymmetricNmf"/> and <see cref="SymNmfSolver{T}"/>, on dense matrices.</summary>
    FactorizeDense = 2,

    /// <summary><see cref="Clusterer.ClusterGraph"/>, on sparse graphs.</summary>
    ClusterGraph = 4,

    /// <summary><see cref="Clusterer.ClusterPoints{T}"/>, on dense points.</summary>
    ClusterPoints = 8,

    /// <summary><see cref="Clusterer.ClusterDocuments"/>, on sparse counts.</summary>
    ClusterDocuments = 16,

    /// <summary>All of these.</summary>
    All = FactorizeSparse | FactorizeDense | ClusterGraph | ClusterPoints | ClusterDocuments,
}

/// <summary>The settings of <see cref="WarmUp"/>.</summary>
public sealed record WarmUpOptions
{
    /// <summary>What the host will call. Fewer calls take less time.</summary>
    public WarmUpCalls Calls { get; init; } = WarmUpCalls.All;

    /// <summary>
    /// The options of the real calls, since each method has code of its own. Factorizations take
    /// <see cref="ClusterOptions.Solver"/>. Callbacks, limits and whatever is sized for the real data are left out.
    /// </summary>
    public ClusterOptions Settings { get; init; } = new();

    /// <summary>
    /// The longest time for which the calls are repeated, once compiled, so that the runtime optimises them. With zero
    /// each is made once, which removes the compiling from the first real call but leaves small solves slower.
    /// </summary>
    public TimeSpan OptimizationTime { get; init; } = TimeSpan.FromSeconds(10);
}
