using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>A result's figures do not depend on later writes to the input.</summary>
public sealed class ReusedBufferTests
{
    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void The_figures_of_the_default_outlast_the_input(Route route) =>
        AssertFiguresOutlastTheInput(route, (input, clusters) => input.Cluster(clusters));

    [Theory, InlineData(Route.SparseGraph), InlineData(Route.DenseArray)]
    public void The_figures_of_a_named_method_outlast_the_input(Route route) =>
        AssertFiguresOutlastTheInput(
            route, (input, clusters) => input.Cluster(clusters, new() { Solver = new() { Update = UpdateRule.Hals } }));

    [Fact]
    public void The_figures_of_the_joint_method_outlast_the_input() =>
        AssertFiguresOutlastTheInput(Route.Features, (input, clusters) => Clusterer.ClusterGraphWithFeatures(
            input.Graph!, input.Rows!, clusters, null, new() { Method = FeatureMethod.Joint }));

    [Theory, MemberData(nameof(Routes.WithModel), MemberType = typeof(Routes))]
    public void A_model_outlasts_the_input(Route route) =>
        Gen.Select(Gen.Int[2, 4], Gen.Bool, Gen.Int).Each(3, (groups, isFull, seed) =>
        {
            (Input input, Action overwrite) = Borrow(route, groups, isFull, seed);
            ClusterModel model = input.Fit(groups);
            byte[] before = Models.Examples.Bytes(model);
            overwrite();
            Assert.Equal(before, Models.Examples.Bytes(model));
        });

    private static void AssertFiguresOutlastTheInput(Route route, Func<Input, int, ClusterResult<double>> cluster) =>
        Gen.Select(Gen.Int[2, 4], Gen.Int).Each(2, drawn =>
        {
            foreach (bool isFull in new[] { false, true })
            {
                (int groups, int seed) = drawn;
                ClusterResult<double> expected = cluster(Borrow(route, groups, isFull, seed).Input, groups);
                (Input input, Action overwrite) = Borrow(route, groups, isFull, seed);
                ClusterResult<double> result = cluster(input, groups);
                overwrite();

                Assert.Equal(expected.Modularity, result.Modularity);
                Assert.Equal(expected.Summary.Residual, result.Summary.Residual);
                Assert.Equal(expected.Labels, result.Labels);
                Assert.Equal(expected.Clusters.Strengths, result.Clusters.Strengths);
                Assert.Equal(expected.Notes, result.Notes);
            }
        });

    /// <summary>An input on arrays of the caller's, and a way to overwrite them. A full graph has no zeros.</summary>
    private static (Input Input, Action Overwrite) Borrow(Route route, int groups, bool isFull, int seed)
    {
        var random = new Random(seed);
        Input input = Input.Clear(route, Synthetic.Truth(groups, 40, random), random);
        List<double[]> buffers = [];
        StoredMatrix<double> Lend(Dense matrix, bool isSparse)
        {
            if (!isSparse)
            {
                buffers.Add(matrix.ToRowMajorArray());
                return new RowMajorMatrix<double>(buffers[^1], matrix.RowCount, matrix.ColumnCount);
            }

            CsrMatrix<double> sparse = matrix.ToCsr<double>();
            buffers.Add([.. Naive.Entries(sparse).Select(entry => entry.Weight)]);
            return new CsrMatrix<double>(
                sparse.Rows, sparse.Columns, sparse.RowStarts, sparse.ColumnIndices, buffers[^1]);
        }

        Dense? weights = input.Graph?.ToMatrix().ToDense().Add(isFull ? 0.01 : 0);
        input = input with
        {
            Graph = weights is null ? null : Lend(weights, route != Route.DenseArray).AsSymmetric(),
            Rows = input.Rows is null ? null : Lend(input.Rows.ToDense(), route == Route.Documents),
        };
        return (input, () => buffers.ForEach(buffer => Array.Fill(buffer, 1)));
    }
}
