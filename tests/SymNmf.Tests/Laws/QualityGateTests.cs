namespace SymNmf.Tests.Laws;

/// <summary>
/// Synthetic sets about as hard as real ones. Each floor is on the ARI of the worst seed, and lies well under what the
/// default scores and far above a collapse, which scores about 0. Finer changes are for the suites of real data.
/// </summary>
public sealed class QualityGateTests
{
    private const int Seeds = 3;

    private static readonly Dictionary<string, Func<Random, (Input Input, int[] Truth)>> Sets = new()
    {
        ["heavy tails and whiskers"] = HeavyTailed,
        ["noisy planted graph"] = random => Draw(
            Synthetic.Truth(8, 150, random),
            truth => Input.OfEdges(Route.SparseGraph, Synthetic.Edges(truth, 3, 4, random), truth, random)),
        ["many small groups"] = random => Draw(
            Synthetic.Truth(60, 20, random),
            truth => Input.OfEdges(Route.SparseGraph, Synthetic.Edges(truth, 3, 3, random), truth, random)),
        ["dense kernel"] = Kernel,
        ["weak links and weak features"] = random => Draw(
            Synthetic.Truth(4, 150, random),
            truth => Input.OfEdges(Route.Features, Synthetic.Edges(truth, 2, 1.5, random), truth, random, step: 3)),
        ["unequal blobs"] = random => Draw(
            Synthetic.Truth([800, 400, 200, 100, 60], random),
            truth => Input.OfPoints(Synthetic.Points(truth, 3, random, step: 6.5))),
        ["rings"] = Rings,
        ["nuisance directions"] = Nuisance,
        ["short documents"] = random => Draw(
            Synthetic.Truth(6, 100, random), truth => Input.OfDocuments(Zipfian(truth, 8, 0.6, random))),
        ["long documents"] = random => Draw(
            Synthetic.Truth([250, 150, 100, 60, 40], random),
            truth => Input.OfDocuments(Zipfian(truth, 120, 0.12, random))),
    };

    [Theory]
    [InlineData("heavy tails and whiskers", true, 0.7)]
    [InlineData("heavy tails and whiskers", false, 0.65)]
    [InlineData("noisy planted graph", true, 0.8)]
    [InlineData("noisy planted graph", false, 0.65)]
    [InlineData("many small groups", true, 0.9)]
    [InlineData("dense kernel", true, 0.8)]
    [InlineData("weak links and weak features", true, 0.65)]
    [InlineData("unequal blobs", true, 0.85)]
    [InlineData("unequal blobs", false, 0.8)]
    [InlineData("rings", true, 0.9)]
    [InlineData("nuisance directions", true, 0.75)]
    [InlineData("short documents", true, 0.55)]
    [InlineData("short documents", false, 0.5)]
    [InlineData("long documents", true, 0.75)]
    [InlineData("long documents", false, 0.7)]
    public void The_worst_seed_stays_above_the_floor(string set, bool givesCount, double floor)
    {
        double[] scores = [.. Enumerable.Range(1, Seeds).Select(seed =>
        {
            (Input input, int[] truth) = Sets[set](new(seed));
            int[] labels = input.Labels(givesCount ? truth.Max() + 1 : null, new() { Solver = new() { Seed = seed } });
            return Math.Round(Cases.Score(labels, truth), 3);
        })];
        Assert.True(scores.Min() >= floor, $"The scores are {string.Join(", ", scores)}, and the floor is {floor}.");
    }

    private static (Input, int[]) Draw(int[] truth, Func<int[], Input> input) => (input(truth), truth);

    /// <summary>Degrees follow a power law, and a fifth of the vertices are in unscored whiskers.</summary>
    private static (Input, int[]) HeavyTailed(Random random)
    {
        int[] truth = Synthetic.Truth([800, 500, 300, 200, 200], random);
        int Links() => (int)Math.Min(200, 2 * Math.Pow(1 - random.NextDouble(), -1 / 1.5));
        int[] ends = [.. Enumerable.Range(0, truth.Length).SelectMany(vertex => Enumerable.Repeat(vertex, Links()))];
        int[][] endsOf = [.. ends.GroupBy(end => truth[end]).OrderBy(group => group.Key).Select(Enumerable.ToArray)];
        List<Edge> edges =
            [.. ends.Select(end => new Edge(end, random.Pick(random.NextDouble() < 0.3 ? ends : endsOf[truth[end]])))];
        int[] withWhiskers = Synthetic.HangCliques(edges, truth, 80, 6, random);
        return (Input.OfEdges(Route.SparseGraph, edges, withWhiskers, random), truth);
    }

    private static (Input, int[]) Kernel(Random random)
    {
        int[] truth = Synthetic.Truth(4, 60, random);
        List<double[]> points = Synthetic.Points(truth, 3, random, step: 4.5);
        double Likeness(int first, int second) =>
            Math.Exp(-points[first].Zip(points[second], (left, right) => Math.Pow(left - right, 2)).Sum() / 4);
        Dense kernel = Dense.Build.Dense(truth.Length, truth.Length, Likeness);
        return (new(Route.DenseArray, kernel.ToOperator(), null), truth);
    }

    private static (Input, int[]) Rings(Random random)
    {
        int[] truth = Synthetic.Truth([300, 600, 900], random);
        double[] Point(int ring)
        {
            double angle = 2 * Math.PI * random.NextDouble(), radius = 1 + ring + 0.12 * random.Normal();
            return [radius * Math.Cos(angle), radius * Math.Sin(angle)];
        }

        return (Input.OfPoints([.. truth.Select(Point)]), truth);
    }

    /// <summary>Groups differ a little in each of 80 columns, and all points vary along five directions.</summary>
    private static (Input, int[]) Nuisance(Random random)
    {
        int[] truth = Synthetic.Truth(10, 40, random);
        Dense centres = Dense.Build.Dense(10, 80, (_, _) => 0.8 * random.Normal());
        Dense directions = Dense.Build.Dense(5, 80, (_, _) => random.Normal());
        Dense points = Dense.Build.Dense(truth.Length, 80, (row, axis) => centres[truth[row], axis] + random.Normal())
            + Dense.Build.Dense(truth.Length, 5, (_, _) => 0.65 * random.Normal()) * directions;
        return (new(Route.Points, null, points.ToRowMajor<double>()), truth);
    }

    /// <summary>Each topic ranks the same 2,000 words in its own order, and so does the language at large.</summary>
    private static List<int[]> Zipfian(int[] truth, int length, double onTopic, Random random)
    {
        int[][] rankings = [.. Enumerable.Range(0, truth.Max() + 2).Select(_ => Enumerable.Range(0, 2000).ToArray())];
        Array.ForEach(rankings, random.Shuffle);
        int Word(int topic) => rankings[random.NextDouble() < onTopic ? topic + 1 : 0][(int)random.Magnitude(1, 2000)];
        return [.. truth.Select(topic => Enumerable.Range(0, length).Select(_ => Word(topic)).ToArray())];
    }
}
