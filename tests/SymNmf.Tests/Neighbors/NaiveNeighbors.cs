using MathNet.Numerics.LinearAlgebra;
using SymNmf.Neighbors;

namespace SymNmf.Tests.Neighbors;

/// <summary>Point sets for the neighbour searches, and their neighbours by a plain loop.</summary>
internal static class NaiveNeighbors
{
    /// <summary>Point i lies in a cube of side 2 around the centre of group i mod <paramref name="groups"/>.</summary>
    public static Dense Groups(int size, int depth, int groups, int seed, double spread = 3)
    {
        Dense centres = Matrices.Uniform(groups, depth, seed + 1, -1);
        return Matrices.Uniform(size, depth, seed, -1)
            .MapIndexed((point, axis, value) => value + spread * centres[point % groups, axis], Zeros.Include);
    }

    /// <summary>Documents on 20 topics, whose terms run from very common to unique.</summary>
    public static Dense Documents(int size, int terms, int length, int seed)
    {
        var random = new Random(seed);
        Dense documents = Dense.Build.Dense(size, terms);
        for (int document = 0; document < size; document++)
        {
            for (int word = 0; word < length; word++)
            {
                int rank = (int)Math.Pow(terms, random.NextDouble()) - 1;
                int term = word % 2 == 0 ? rank : (rank + document % 20 * terms / 20) % terms;
                documents[document, term] = (float)(0.5 + random.NextDouble());
            }
        }

        return documents;
    }

    /// <summary>Infinite where the second cannot be a neighbour of the first.</summary>
    public static double Distance(double[] first, double[] second, PointMetric metric)
    {
        double gaps = 0, dot = 0, firstSquares = 0, secondSquares = 0;
        for (int axis = 0; axis < first.Length; axis++)
        {
            gaps += (first[axis] - second[axis]) * (first[axis] - second[axis]);
            dot += first[axis] * second[axis];
            firstSquares += first[axis] * first[axis];
            secondSquares += second[axis] * second[axis];
        }

        if (metric == PointMetric.Euclidean)
            return Math.Sqrt(gaps);
        return dot > 0 ? 1 - dot / Math.Sqrt(firstSquares * secondSquares) : double.PositiveInfinity;
    }

    public static (double Distance, int Index)[] Nearest(
        double[][] rows, double[] query, PointMetric metric, int count, int except = -1) =>
        [.. rows.Select((row, index) => (Distance: Distance(query, row, metric), Index: index))
            .Where(pair => pair.Index != except && double.IsFinite(pair.Distance)).Order().Take(count)];

    /// <summary>
    /// The share of the true neighbours of every seventh point that the table has, a tie counting as a hit. On the way
    /// it asserts that the lists are sorted, free of repeats, and carry true distances.
    /// </summary>
    public static double Recall(Dense points, PointMetric metric, NeighborTable table)
    {
        double[][] rows = points.ToRowArrays();
        int hits = 0, wanted = 0;
        for (int point = 0; point < rows.Length; point += 7)
        {
            (double Distance, int Index)[] truth = Nearest(rows, rows[point], metric, table.Length, point);
            Neighbor[] found = table[point].ToArray();
            Assert.Equal(found.OrderBy(neighbor => (neighbor.Key, neighbor.Index)), found);
            Assert.Equal(found.Length, found.Select(neighbor => neighbor.Index).Except([point]).Count());
            Assert.True(metric == PointMetric.Cosine || found.Length == truth.Length);
            wanted += truth.Length;
            foreach (Neighbor neighbor in found)
            {
                double distance = Distance(rows[point], rows[neighbor.Index], metric);
                Assert.Equal(distance, table.Distance(neighbor), 1e-12 * (1 + table.Distance(neighbor)));
                hits += distance <= truth[^1].Distance * (1 + 1e-12) + 1e-14 ? 1 : 0;
            }
        }

        return wanted == 0 ? 1 : (double)hits / wanted;
    }

    public static Neighbor[] Flatten(this NeighborTable table) =>
        [.. Enumerable.Range(0, table.Points).SelectMany(point => table[point].ToArray())];
}
