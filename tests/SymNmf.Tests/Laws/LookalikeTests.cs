using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>Honest structure that looks like a fault which the default mends, and must be left alone.</summary>
public sealed class LookalikeTests
{
    [Fact]
    public void Hubs_that_are_the_only_structure_keep_their_groups() =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[200, 500], Gen.Int).Each(6, (groups, size, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            int[] heads = [.. Synthetic.Members(truth).Select(members => members[0])];
            List<Edge> edges = Synthetic.Edges(truth, 0, 2, random);
            edges.AddRange(truth.Select((group, vertex) => new Edge(vertex, heads[group], 10)));
            Verdict.Recovered(Input.OfEdges(Route.SparseGraph, edges, truth, random).Labels(groups), truth);
        });

    [Fact]
    public void A_heavy_vertex_joined_to_all_leaves_their_groups() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[1, 1000], Gen.Int).Each(5, (groups, weight, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 200, random);
            List<Edge> edges = Synthetic.Edges(truth, 8, 1, random);
            edges.AddRange(truth.Select((_, vertex) => new Edge(truth.Length, vertex, weight)));
            Verdict.Recovered(Input.OfEdges(Route.SparseGraph, edges, [.. truth, 0], random).Labels(groups), truth);
        });

    [Fact]
    public void A_dense_blob_beside_a_diffuse_one_is_no_copies() =>
        Gen.Select(Gen.Int[600, 1000], Gen.Double[0.01, 0.05], Gen.Int).Each(5, (dense, width, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth([1000, dense], random);
            double[] Point(int blob) => blob == 0
                ? [random.Normal(), random.Normal()]
                : [4 + width * random.Normal(), width * random.Normal()];
            Verdict.Recovered(Input.OfPoints([.. truth.Select(Point)]).Labels(2), truth);
        });

    [Fact]
    public void Many_tight_blobs_are_counted_and_are_no_copies()
    {
        var random = new Random(1);
        int[] truth = Cases.Cyclic(2400, 120);
        List<double[]> centres = Synthetic.Points(new int[120], 20, random);
        double[] Point(int blob) => Array.ConvertAll(centres[blob], value => 6 * value + 0.1 * random.Normal());
        Verdict.Recovered(Input.OfPoints([.. truth.Select(Point)]).Labels(null), truth);
    }

    [Fact]
    public void A_matrix_of_all_cosines_gives_its_groups_and_no_lone_vertices() =>
        Gen.Select(Gen.Int[8, 20], Gen.Int).Each(3, drawn =>
        {
            // All rows share a direction, some far more than others, as embeddings do.
            (int groups, Random random) = (drawn.Item1, new(drawn.Item2));
            int[] truth = Synthetic.Truth(groups, 25, random);
            double[] shared = [.. truth.Select(_ => 8 * random.NextDouble())];
            Dense rows = Dense.Build.Dense(truth.Length, 100, (row, column) =>
                random.Normal() + (column == truth[row] ? 6 : column == 99 ? shared[row] : 0)).NormalizeRows(2);
            Dense cosines = rows.TransposeAndMultiply(rows).PointwiseMaximum(0);
            int[] labels = Clusterer.ClusterGraph(cosines.ToOperator(), groups).Labels;

            Verdict.Recovered(labels, truth, share: 0.8);
            Verdict.Same(labels, Clusterer.ClusterGraph(cosines.ToOperator(sparse: true), groups).Labels);
        });

    [Fact]
    public void A_named_method_takes_the_multilevel_start_on_copies()
    {
        int[] truth = Cases.Cyclic(150, 5);
        var solver = new SymNmfOptions { Update = UpdateRule.Bpp, Start = StartMethod.Multilevel };
        Input input = Input.OfPoints([.. truth.Select(group => new[] { group, 1.0 })]);
        Verdict.Recovered(input.Labels(5, new() { Solver = solver }), truth);
    }
}
