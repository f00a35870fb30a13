using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>
/// One matrix has one answer, dense or sparse, under any stopping rule and memory limit. Short of memory, a call
/// refuses or says what it changed.
/// </summary>
public sealed class OneAnswerTests
{
    [Theory, InlineData(StopRule.Gain), InlineData(StopRule.Residual), InlineData(StopRule.Gradient)]
    public void Four_groups_with_cliques_hung_on_them_are_found_under_any_stopping_rule(StopRule rule)
    {
        (Input input, int[] truth) = Whiskered(Route.DenseArray, 1);
        Verdict.Recovered(input.Labels(4, new() { Solver = new() { Stop = rule } }), truth);
    }

    [Theory, MemberData(nameof(Routes.All), MemberType = typeof(Routes))]
    public void Labels_do_not_depend_on_when_the_iterations_stop(Route route) =>
        Gen.Select(Gen.Int[2, 5], Gen.Bool, Gen.Int).Each(3, (groups, choosesCount, seed) =>
        {
            var random = new Random(seed);
            Input input = Input.Noisy(route, Synthetic.Truth(groups, 60, random), random);
            int? clusters = choosesCount ? null : groups;
            int[] expected = input.Labels(clusters);
            SymNmfOptions[] others =
            [
                new() { Stop = StopRule.Residual },
                new() { Stop = StopRule.Gradient },
                new() { Tolerance = random.Magnitude(1e-10, 1e-1) },
                new() { MaxIterations = random.Next(3) },
            ];
            foreach (SymNmfOptions solver in others)
                Verdict.Same(expected, input.Labels(clusters, new() { Solver = solver }));
        });

    [Theory, InlineData(0), InlineData(0.6), InlineData(1)]
    public void Labels_do_not_depend_on_how_the_matrix_is_stored(double filled) =>
        Gen.Select(Gen.Int[2, 5], Gen.Bool, Gen.Int).Each(4, (groups, choosesCount, seed) =>
        {
            var random = new Random(seed);
            int[] core = Synthetic.Truth(groups, 40, random);
            List<Edge> edges = Synthetic.Edges(core, 4, 2, random);
            int size = Synthetic.HangCliques(edges, core, 6, 5, random).Length;
            IEnumerable<Edge> faint = Synthetic.Clique(0, size).Where(_ => random.NextDouble() < filled)
                .Select(edge => edge with { Weight = random.Magnitude(1e-5, 1e-3) });
            Dense weights = Synthetic.Matrix(size, [.. faint, .. edges]).ToDense();
            if (filled == 1)
                weights.SetDiagonal([.. Enumerable.Repeat(1.0, size)]);
            int? clusters = choosesCount ? null : groups;

            int[] expected = Clusterer.ClusterGraph(weights.ToOperator(sparse: true), clusters).Labels;
            foreach (SymmetricStorage storage in Enum.GetValues<SymmetricStorage>())
                Verdict.Same(expected, Clusterer.ClusterGraph(weights.ToOperator<double>(storage), clusters).Labels);
        });

    [Fact]
    public void A_dense_array_under_twelve_megabytes_keeps_its_labels_or_says_why_not() =>
        AssertLimitIsNotSilent(Whiskered(Route.DenseArray, 1).Input, 4, [12_000_000]);

    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void A_memory_limit_is_refused_or_noted_or_changes_no_label(Route route) =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[50, 100], Gen.Int).Each(2, (groups, size, seed) =>
        {
            var random = new Random(seed);
            Input input = Input.Noisy(route, Synthetic.Truth(groups, size, random), random);
            AssertLimitIsNotSilent(input, groups, Enumerable.Range(17, 8).Select(power => 1L << power));
        });

    [Theory, InlineData(0), InlineData(5)]
    public void The_graph_of_documents_has_the_labels_of_the_documents(int copies) =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[50, 100], Gen.Int).Each(4, (topics, size, seed) =>
        {
            var random = new Random(seed);
            List<int[]> documents = Synthetic.Documents(Synthetic.Truth(topics, size, random), 10, 0.5, random);
            documents.AddRange(Enumerable.Repeat(documents[0], copies));
            ClusterResult<double> result = Input.OfDocuments(documents).Cluster(topics);
            Verdict.Same(result.Labels, Clusterer.ClusterGraph(result.Graph.Weights, topics).Labels);
        });

    /// <summary>600 vertices in four groups, and twenty cliques of five that each hang on one edge.</summary>
    internal static (Input Input, int[] Truth) Whiskered(Route route, int seed)
    {
        var random = new Random(seed);
        int[] core = Cases.Cyclic(600, 4);
        List<Edge> edges = Synthetic.Edges(core, 7, 2, random);
        int[] truth = Synthetic.HangCliques(edges, core, 20, 5, random);
        return (Input.OfEdges(route, edges, truth, random), truth);
    }

    private static void AssertLimitIsNotSilent(Input input, int clusters, IEnumerable<long> limits)
    {
        ClusterResult<double> free = input.Cluster(clusters);
        foreach (long limit in limits)
        {
            try
            {
                ClusterResult<double> bound = input.Cluster(clusters, new() { Solver = new() { MemoryLimit = limit } });
                if (!bound.Notes.Any(note => note.Contains("memory", StringComparison.OrdinalIgnoreCase)))
                    Verdict.Same(free.Labels, bound.Labels);
            }
            catch (InsufficientMemoryException)
            {
                // A refusal keeps the law.
            }
        }
    }
}
