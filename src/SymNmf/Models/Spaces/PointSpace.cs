using SymNmf.Graphs;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Models;

/// <summary>
/// A new point is placed as the fitted ones were, and its r-th nearest neighbour votes with 1/(r + 1), as
/// in the graph. A point beyond the reach of its nearest neighbour's cluster gets no votes.
/// </summary>
internal sealed unsafe class PointSpace(PointIndex index, int neighbors, VectorMap map, double[] reaches)
    : IndexedSpace(index, neighbors)
{
    private const int MostNeighbors = 10;

    // A nearest point at this share of the distance to the last one is the point itself, but for rounding.
    private const double Same = 1e-4;

    public override ModelKind Kind => map is Profiling ? ModelKind.Documents : ModelKind.Points;

    public override int Columns => map.Columns ?? Index.State.Depth;

    public override int FormatVersion => map is PointMap ? 1 : 3;

    public VectorMap Map => map;

    public static PointSpace Build<T>(
        Job<T> job, PointMetric metric, BuiltGraph<T> graph, StoredMatrix<T> points, Voters voters, int clusters)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (graph.Copies is not null || (points is ComputedRows<T> && graph.Placement is PointMap))
            points = TableRows<T>.Copy(job.Compute(), points, graph.Copies?.Firsts);
        var map = (VectorMap)graph.Placement!;
        points = map.Apply(job, points);
        if (points is ComputedRows<T>)
            points = TableRows<T>.Copy(job.Compute(), points, null);
        var index = PointIndex.Build(job.Backend, points, metric, job.Solver.Seed, job.SearchProgress, job.Token);
        int neighbors = Math.Min(MostNeighbors, int.Log2(points.Rows) + 1);
        double[] reaches = Reaches<T>.Find(job, index, points, voters, clusters, neighbors);
        return new(index, neighbors, map, reaches);
    }

    public static PointSpace Read(ModelReader reader, int voters, int clusters)
    {
        PointIndex index = IndexFile.Read(reader, voters);
        double[] reaches = reader.Nonnegative("reaches");
        ModelReader.Require(reaches.Length == clusters, "it does not have one reach for each cluster");
        return new(index, ReadNeighbors(reader, voters), MapFile.Read(reader, index.State.Depth), reaches);
    }

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        MapFile.Write(writer, map, Index.State.Depth);
        writer.Array<double>("reaches", reaches);
    }

    [MethodImpl(Jit.Hot)]
    public override void Vote(Workspace item, Voters voters)
    {
        Span<double> point = map.Place(item.IsDense ? default : item.Columns, item.Values, item.Projected);
        Span<double> distances = item.Distances;
        if (!AreFinite(point))
            return;
        int found = item.IsDense || map.Width > 0
            ? Index.Query<double>(point, item.Query!, item.Found, distances)
            : Index.Query<double>(item.Columns, point, item.Query!, item.Found, distances);
        if (found == 0)
            return;
        int label = voters.Label(item.Found[0]);
        if (distances[0] <= Same * distances[found - 1])
            found = 1;
        else if (label < 0 || distances[0] > reaches[label])
            return;
        for (int place = 0; place < found; place++)
            voters.Add(item.Found[place], 1.0 / (place + 2), item.Totals);
    }

    /// <summary>A finite point can overflow when it is mapped.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool AreFinite(ReadOnlySpan<double> point)
    {
        fixed (double* first = point)
        {
            if (double.IsFinite(SmallVectors.Dot(first, first, point.Length)))
                return true;
        }

        foreach (double value in point)
        {
            if (!double.IsFinite(value))
                return false;
        }

        return true;
    }
}
