using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>One vertex does not change the rest.</summary>
public sealed class OneVertexTests
{
    [Fact]
    public void A_vertex_joined_to_a_hundred_thousand_leaves_their_ten_groups() =>
        AssertHubChangesNothing(Route.SparseGraph, Cases.Cyclic(100_000, 10), 4, new(1));

    [Theory, InlineData(0.02), InlineData(0.2)]
    public void A_vertex_joined_to_some_of_every_group_leaves_the_groups(double share)
    {
        (int[] truth, Random random) = (Cases.Cyclic(100_000, 10), new(2));
        List<Edge> edges = Synthetic.Edges(truth, 4, 1, random);
        edges.AddRange(
            Enumerable.Range(0, (int)(share * truth.Length)).Select(vertex => new Edge(truth.Length, vertex)));
        Verdict.Recovered(Input.OfEdges(Route.SparseGraph, edges, [.. truth, 0], random).Labels(10), truth);
    }

    [Theory, MemberData(nameof(Routes.WithEdges), MemberType = typeof(Routes))]
    public void A_vertex_joined_to_all_leaves_their_groups(Route route) =>
        Gen.Select(Gen.Int[2, 10], Gen.Int[4, 8], Gen.Int).Each(3, (groups, inside, seed) =>
        {
            var random = new Random(seed);
            int vertices = route is Route.DenseArray or Route.Features ? 500 : 1500;
            AssertHubChangesNothing(route, Synthetic.Truth(groups, vertices / groups, random), inside, random);
        });

    [Fact]
    public void One_wild_point_leaves_the_groups_of_the_rest() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[2, 12], Gen.Bool, Gen.Int).Each(12, (groups, columns, isOneColumn, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 100, random);
            List<double[]> points = Synthetic.Points(truth, columns, random);
            double far = random.Magnitude(1e2, 1e9);
            points.Add([.. points[0].Select((value, column) => column == 0 || !isOneColumn ? far : value)]);
            Verdict.Recovered(Input.OfPoints(points).Labels(groups), truth);
        });

    [Fact]
    public void A_document_with_every_word_leaves_the_topics_of_the_rest() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[8, 30], Gen.Int).Each(5, (topics, length, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(topics, 80, random);
            List<int[]> documents = Synthetic.Documents(truth, length, 0.9, random);
            documents.Add([.. Enumerable.Range(0, (topics + 1) * Synthetic.TopicWords)]);
            Verdict.Recovered(Input.OfDocuments(documents).Labels(topics), truth);
        });

    private static void AssertHubChangesNothing(Route route, int[] truth, int inside, Random random)
    {
        List<Edge> edges = Synthetic.Edges(truth, inside, 1, random);
        edges.AddRange(Enumerable.Range(0, truth.Length).Select(vertex => new Edge(truth.Length, vertex)));
        Verdict.Recovered(Input.OfEdges(route, edges, [.. truth, 0], random).Labels(truth.Max() + 1), truth);
    }
}
