using SymNmf.Graphs;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Models;

/// <summary>
/// A new point is scaled or projected as the fitted ones were, and its r-th nearest neighbour votes with 1/(r + 1), as
/// in the graph. A point beyond the reach of its nearest neighbour's cluster gets no votes.
/// </summary>
internal sealed unsafe class PointSpace(PointIndex index, int neighbors, PointMap map, double[] reaches)
    : IndexedSpace(index, neighbors)
{
    private const int MostNeighbors = 10;

    // A nearest point at this share of the distance to the last one is the point itself, but for rounding.
    private const double Same = 1e-4;

    public override ModelKind Kind => ModelKind.Points;

    public override int Columns => map.Columns ?? Index.State.Depth;

    public RowMajorMatrix<double>? Projection => map.Projection;

    public static PointSpace Build<T>(
        Job<T> job, PointRecipe recipe, BuiltGraph<T> graph, StoredMatrix<T> points, Voters voters, int clusters)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (graph.Copies is { } copies)
            points = TableRows<T>.Copy(job.Compute(), points, copies.Firsts);
        var map = (PointMap)graph.Placement!;
        points = map.Apply(job, points);
        var index = PointIndex.Build(
            job.Backend, points, recipe.Metric, job.Solver.Seed, job.SearchProgress, job.Token);
        int neighbors = Math.Min(MostNeighbors, int.Log2(points.Rows) + 1);
        double[] reaches = Reaches<T>.Find(job, index, points, voters, clusters, neighbors);
        return new(index, neighbors, map, reaches);
    }

    public static PointSpace Read(ModelReader reader, int voters, int clusters)
    {
        PointIndex index = IndexFile.Read(reader, voters);
        int depth = index.State.Depth;
        double[] scales = reader.Nonnegative("scales"), reaches = reader.Nonnegative("reaches");
        BorrowedMemory<double> entries = reader.Matrix<double>("projection", depth, out int rows);
        ModelReader.Require(
            scales.Length == 0 || (scales.Length == depth && rows == 0), "its scales do not fit its points");
        ModelReader.Require(reaches.Length == clusters, "it does not have one reach for each cluster");
        RowMajorMatrix<double>? projection = rows == 0 ? null : new(entries, rows, depth);
        ModelReader.Require(double.IsFinite(projection?.Sum() ?? 0), "its projection is not finite");
        return new(index, ReadNeighbors(reader, voters), new(scales, projection), reaches);
    }

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        writer.Array<double>("scales", map.Scales);
        writer.Array("projection", Projection?.Values ?? default, Index.State.Depth);
        writer.Array<double>("reaches", reaches);
    }

    [MethodImpl(Jit.Hot)]
    public override void Vote(Workspace item, Voters voters)
    {
        Span<double> point = map.Place(item.IsDense ? default : item.Columns, item.Values, item.Projected);
        Span<double> distances = item.Distances;
        if (!AreFinite(point))
            return;
        int found = item.IsDense || Projection is not null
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
