namespace SymNmf.Tests.Clustering;

public sealed class PointClusteringTests
{
    [Theory]
    [InlineData(2, 500, 2)]
    [InlineData(3, 100, 2)]
    [InlineData(5, 2000, 2)]
    [InlineData(4, 150, 1)]
    [InlineData(8, 200, 10)]
    [InlineData(6, 80, 100)]
    [InlineData(300, 30, 2)]
    [InlineData(200, 40, 16)]
    public void The_number_of_separate_blobs_is_found(int count, int size, int dimensions)
    {
        (List<double[]> points, int[] truth) =
            Cases.Blobs([.. Enumerable.Repeat(size, count)], dimensions, seed: count);
        ClusterResult<double> result = Clusterer.ClusterPoints(Cases.Table(points), null);
        Assert.Equal((count, true), (result.Factor.Columns, result.IsCountClear));
        Assert.InRange(Cases.Score(result.Labels, truth), 0.995, 1);
    }

    [Fact]
    public void Small_blobs_beside_large_ones_keep_their_clusters()
    {
        (List<double[]> points, int[] truth) = Cases.Blobs([3000, 40, 1500, 40], 2, seed: 1);
        Assert.Equal(1, Cases.Score(Clusterer.ClusterPoints(Cases.Table(points), 4).Labels, truth));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Rings_of_unequal_size_are_followed_whatever_faint_noise_lies_beside_them(int noiseColumns)
    {
        var random = new Random(4);
        int[] truth = [.. Enumerable.Range(0, 1200).Select(index => index < 300 ? 0 : 1)];
        List<double[]> points = [.. truth.Select(ring =>
        {
            double angle = 2 * Math.PI * random.NextDouble(), radius = 1 + 1.2 * ring + 0.13 * random.Normal();
            double[] noise = [.. Enumerable.Range(0, noiseColumns).Select(_ => 0.05 * random.Normal())];
            return (double[])[radius * Math.Cos(angle), radius * Math.Sin(angle), .. noise];
        })];
        Assert.InRange(Cases.Score(Clusterer.ClusterPoints(Cases.Table(points), 2).Labels, truth), 0.99, 1);
    }

    [Fact]
    public void Copies_of_a_point_take_its_cluster_and_no_other()
    {
        (List<double[]> points, int[] truth) = Cases.Blobs([100, 100, 100], 2, seed: 2);
        points.AddRange([.. Enumerable.Repeat(points[5], 150), .. Enumerable.Repeat(points[250], 40)]);
        ClusterResult<double> result = Clusterer.ClusterPoints(Cases.Table(points), 3);

        Assert.Equal(
            1, Cases.Score(result.Labels, [.. truth, .. Enumerable.Repeat(0, 150), .. Enumerable.Repeat(2, 40)]));
        Assert.Equal(["190 points repeated an earlier one, and took its cluster."], result.Graph.Notes);
        Cases.AssertHonest(result);

        // The matrix with a row for every copy is the normalised form of the weights, as a product and written out.
        Dense x = Matrices.NormalizedCut(result.Graph.Weights.ToMatrix().ToDense());
        Expect.Close(x, result.Graph.Matrix.ToMatrix().ToDense(), 1e-12);
        SymNmfResult<double> refit = SymmetricNmf.Factorize(result.Graph.Matrix, 3);
        Assert.Equal(Expect.Residual(x, refit.Factor.ToDense()), refit.Residual, 1e-9);
        Assert.Equal(result.Modularity, ClusterMeasures.Evaluate(result.Graph.Weights, result.Labels).Modularity, 1e-6);
    }

    [Fact]
    public void With_only_k_distinct_points_the_copies_are_the_clusters()
    {
        int[] truth = Cases.Cyclic(90, 3);
        Assert.Equal(1, Cases.Score(
            Clusterer.ClusterPoints(Cases.Table([.. truth.Select(x => new[] { x, 1.0 })]), 3).Labels, truth));
    }

    [Fact]
    public void A_column_in_large_units_is_scaled_unless_that_is_refused()
    {
        (List<double[]> blobs, int[] truth) = Cases.Blobs([100, 100, 100, 100], 3, seed: 3);
        var random = new Random(1);
        RowMajorMatrix<double> points =
            Cases.Table([.. blobs.Select(row => (double[])[row[0], 1e4 * random.Normal(), row[1]])]);
        ClusterResult<double> scaled = Clusterer.ClusterPoints(points, 4);
        ClusterResult<double> plain = Clusterer.ClusterPoints(points, 4, new() { Standardize = false });

        Assert.Equal((true, false), (scaled.Graph.IsStandardized, plain.Graph.IsStandardized));
        Assert.Equal([1], plain.Graph.DominantColumns);
        Assert.InRange(Cases.Score(scaled.Labels, truth), 0.99, 1);
        Assert.InRange(Cases.Score(plain.Labels, truth), -1, 0.2);
    }

    [Fact]
    public void Groups_far_apart_along_one_axis_are_not_scaled()
    {
        var random = new Random(1);
        RowMajorMatrix<double> points = Cases.Table(
            [.. Cases.Cyclic(600, 10).Select(blob => new[] { 20 * blob + random.Normal(), random.Normal() })]);
        Assert.False(Clusterer.GraphOfPoints(points, 10).IsStandardized);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Standardizing_divides_by_the_standard_deviation(bool isSparse)
    {
        Dense points = Matrices.Uniform(60, 4, seed: 1).MapIndexed(
            (_, column, value) => value < 0.2 ? 0 : (1 + 7 * column) * value);
        double[] deviations = [.. points.EnumerateColumns().Select(
            column => MathNet.Numerics.Statistics.Statistics.PopulationStandardDeviation(column))];
        var options = new ClusterOptions { Similarity = Similarity.SelfTuning, Standardize = true };
        Expect.Close(
            SimilarityGraph.FromPoints(points.MapIndexed(
                (_, column, value) => value / deviations[column]).ToRowMajor<double>()).ToMatrix().ToDense(),
            Clusterer.GraphOfPoints<double>(isSparse ? points.ToCsr<double>() : points.ToRowMajor<double>(), 2, options)
                .Weights.ToMatrix().ToDense(),
            1e-9);
    }

    [Fact]
    public void Rank_weights_are_those_of_a_plain_sort()
    {
        Dense points = Matrices.Uniform(40, 2, seed: 2), expected = Dense.Build.Dense(40, 40);
        for (int point = 0; point < 40; point++)
        {
            int[] nearest =
                [.. Enumerable.Range(0, 40).OrderBy(other => (points.Row(other) - points.Row(point)).L2Norm())];
            for (int rank = 1; rank <= 6; rank++)
                expected[point, nearest[rank]] = 1.0 / (rank + 1);
        }

        Expect.Close(expected + expected.Transpose(),
            Clusterer.GraphOfPoints(points.ToRowMajor<double>(), 2).Weights.ToMatrix().ToDense(), 1e-12);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5)]
    public void A_learnt_metric_sees_past_what_varies_within_every_cluster(int seed)
    {
        // Ten groups differ a little in each of 80 columns, and all points vary much more along five directions. The
        // metric comes from a first clustering, so it needs data on which that is poor but better than chance.
        var random = new Random(seed);
        Dense centres = Dense.Build.Dense(10, 80, (_, _) => 0.8 * random.Normal());
        Dense nuisance = Dense.Build.Dense(5, 80, (_, _) => random.Normal());
        Dense points = Dense.Build.Dense(600, 80, (row, column) => centres[row % 10, column] + random.Normal())
            + Dense.Build.Dense(600, 5, (_, _) => 0.7 * random.Normal()) * nuisance;
        ClusterResult<double> learnt = Clusterer.ClusterPoints(points.ToRowMajor<double>(), 10);
        ClusterResult<double> plain =
            Clusterer.ClusterPoints(points.ToRowMajor<double>(), 10, new() { Similarity = Similarity.SelfTuning });

        int[] truth = Cases.Cyclic(600, 10);
        Assert.Contains("learnt metric of 50 dimensions", learnt.Graph.Description);
        Assert.InRange(Cases.Score(learnt.Labels, truth), Math.Max(Cases.Score(plain.Labels, truth) + 0.4, 0.75), 1);
    }
}
