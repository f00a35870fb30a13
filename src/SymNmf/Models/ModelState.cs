namespace SymNmf.Models;

/// <summary>Everything that a saved model holds.</summary>
/// <param name="ClusterCount">The number of clusters.</param>
/// <param name="Labels">The cluster of each fitted item.</param>
/// <param name="Voters">The memberships of the distinct fitted items.</param>
/// <param name="Space">Finds the voters that a new item resembles.</param>
/// <param name="Settings">The choices that a refit repeats.</param>
internal sealed record ModelState(
    int ClusterCount, int[] Labels, Voters Voters, ItemSpace Space, ClusterOptions Settings)
{
    public bool AllowsNegatives { get; } = Space.Kind == ModelKind.Points;

    public string[]? Names { get; init; }

    /// <summary>It is copied, never changed.</summary>
    public Dictionary<string, string> Properties { get; init; } = [];
}
