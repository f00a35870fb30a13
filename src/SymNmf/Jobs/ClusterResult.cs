using SymNmf.Jobs;

namespace SymNmf;

/// <summary>A clustering, the factor that it comes from, and what was chosen on the way.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class ClusterResult<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Solution<T> solution;

    internal ClusterResult(Solution<T> solution) => this.solution = solution;

    /// <summary>The cluster of each item, from 0 without gaps, or −1 where no cluster covers it.</summary>
    public int[] Labels => Clusters.Labels;

    /// <summary>The largest entry in each row of H, with the sizes of the clusters.</summary>
    public ClusterAssignment Clusters => field ??= ClusterAssignment.FromStored(Factor);

    /// <summary>
    /// H, n × k and nonnegative. From the default method on a sparse graph it is a <see cref="CsrMatrix{T}"/> with a
    /// few entries a row, and otherwise a <see cref="RowMajorMatrix{T}"/>.
    /// </summary>
    public StoredMatrix<T> Factor => solution.Factor;

    /// <summary>The graph, and the matrix that H is a factor of.</summary>
    public ClusterGraph<T> Graph => solution.Graph;

    /// <summary>How the solve went. Its residual is that of H against <see cref="ClusterGraph{T}.Matrix"/>.</summary>
    public SolveSummary Summary => solution.Summary;

    /// <summary>One record for each iteration of each run.</summary>
    public IReadOnlyList<IterationRecord> History => solution.History;

    /// <inheritdoc cref="ClusterQuality.Modularity"/>
    public double Modularity => solution.Modularity.Value;

    /// <summary>If k was chosen, whether the data left little doubt about it. Null if k was given.</summary>
    public bool? IsCountClear => solution.IsCountClear;

    /// <summary>The eigenvalues that k was chosen by, as it is with a named method. Otherwise null.</summary>
    public RankSuggestion? Suggestion => solution.Suggestion;

    /// <summary>Which start was chosen, and why. The wording may change.</summary>
    public string StartReason => solution.StartReason;

    /// <summary>How k was chosen, and why any items have no label. The wording may change.</summary>
    public IReadOnlyList<string> Notes => solution.Notes;
}
