using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>
/// The memberships, tree and levels of a result, each found once if anything asks for it, and their files.
/// </summary>
internal sealed class BeyondLabels<T>(Settings settings, Terminal terminal) : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Destination? membershipsFile = Destination.ForText(settings.Beyond.MembershipsPath, terminal);
    private readonly Destination? treeFile = Destination.ForText(settings.Beyond.TreePath, terminal);
    private readonly Destination? levelsFile = Destination.ForText(settings.Beyond.LevelsPath, terminal);
    private CsrMatrix<T>? memberships;
    private ClusterTree? tree;

    public CsrMatrix<T> Memberships(ClusterResult<T> result, CancellationToken token) =>
        memberships ??= result.FindMemberships(settings.Beyond.OverlapThreshold, token);

    public ClusterTree Tree(ClusterResult<T> result, CancellationToken token) => tree ??= result.BuildTree(token);

    /// <summary>Where eigenvalues chose k, or the work was stopped, the one level is the result.</summary>
    public void WriteLevels(ClusterResult<T> result, Func<int, string> vertexName, List<string> written)
    {
        if (levelsFile is null)
            return;
        (int, int[])[] levels = result.Levels.Count == 0
            ? [(result.Clusters.Count, result.Labels)]
            : [.. result.Levels.Select(level => (level.Count, level.Labels))];
        levelsFile.Write(written, stream => LabelFile.WriteLevels(stream, levelsFile.Safe(vertexName), levels));
    }

    public void Write(
        ClusterResult<T> result, Func<int, string> vertexName, List<string> written, CancellationToken token)
    {
        membershipsFile?.Write(written, stream =>
            LabelFile.WriteMemberships(stream, membershipsFile.Safe(vertexName), Memberships(result, token)));
        treeFile?.Write(written, stream => LabelFile.WriteTree(stream, Tree(result, token)));
    }

    /// <summary>Adds what is known of overlap and features.</summary>
    public ClusterFacts Describe(
        ClusterFacts facts, ClusterResult<T> result, KnownLabels? truth, CancellationToken token)
    {
        facts = facts with { FeatureWeight = result.FeatureWeight };
        if (membershipsFile is null && truth is not { IsOverlapping: true } && settings.Beyond.OverlapThreshold is null)
            return facts;
        CsrMatrix<T> shares = Memberships(result, token);
        return facts with
        {
            Overlapping = Enumerable.Range(0, shares.Rows).Count(vertex => shares.RowColumns(vertex).Length > 1),
            BestMatchF1 = truth is null ? null : ClusterMeasures.BestMatchF1(shares, truth.Groups),
        };
    }

    public void Dispose()
    {
        membershipsFile?.Dispose();
        treeFile?.Dispose();
        levelsFile?.Dispose();
    }
}
