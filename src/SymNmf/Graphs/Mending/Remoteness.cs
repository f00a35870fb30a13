using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Tells whether a group is worth a cluster for its distance. It is if it lies several radii from every large clump,
/// and holds more scatter than one column of two clusters does, so that it gains more than dividing those would.
/// </summary>
internal sealed class Remoteness<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // These bound the work: the rows that are drawn, and those of one clump that are measured.
    private const int Drawn = 2048;
    private const int Measured = 32;

    private readonly PointSet points;
    private readonly double jump;
    private readonly double itemsPerColumn;

    // The widest come first, since they are the likeliest to be near. Their radii are squared.
    private readonly (int Root, int[] Sample, double Radius)[] hosts;

    /// <param name="job">Gives the seed.</param>
    /// <param name="points">The rows.</param>
    /// <param name="tuning">The constants.</param>
    /// <param name="itemsPerColumn">The items of two mean clusters, over the number of columns.</param>
    /// <param name="hostOf">The name of a row's clump if that is large, and otherwise −1.</param>
    public Remoteness(Job<T> job, PointSet points, Tuning tuning, double itemsPerColumn, Func<int, int> hostOf)
    {
        (this.points, jump, this.itemsPerColumn) = (points, tuning.Jump, itemsPerColumn);
        int[] drawn = TableRows<T>.Sample(points.Count, Math.Min(Drawn, points.Count), job.Key(RandomPurpose.Probe));
        hosts =
        [
            .. from row in drawn
               where points.HasDirection(row) && hostOf(row) >= 0
               group row by hostOf(row) into host
               let step = (host.Count() - 1) / Measured + 1
               let sample = host.Where((_, place) => place % step == 0).ToArray()
               let radius = sample.Average(row => MeanSquare(row, sample)) / 2
               orderby radius descending
               select (host.Key, sample, radius),
        ];
    }

    /// <summary>Whether there is a large clump to be remote from, beside the one of this name.</summary>
    public bool HasHostBeside(int root) => hosts.Any(host => host.Root != root);

    /// <summary>Whether a clump is remote from all the others.</summary>
    /// <param name="root">Its name.</param>
    /// <param name="items">The items in it.</param>
    /// <param name="gap">The squared length of its shortest link to a clump that is no smaller, or infinity.</param>
    public bool IsRemote(int root, int items, double gap)
    {
        (double nearest, double nearestRadius) = (double.PositiveInfinity, 0);
        foreach ((_, int[] sample, double radius) in hosts.Where(host => host.Root != root))
        {
            // The mean squared distance to a sample is that to its centre plus its squared radius.
            double distance = MeanSquare(root, sample) - radius;
            if (distance <= jump * jump * radius || items * distance <= itemsPerColumn * radius)
                return false;
            if (distance < nearest)
                (nearest, nearestRadius) = (distance, radius);
        }

        // One row can be far off although the clumps touch, as when a chance gap divides a line.
        return gap > nearestRadius;
    }

    private double MeanSquare(int row, int[] sample) =>
        sample.Average(other => points.SquaredDistance(points.Key(row, other)));
}
