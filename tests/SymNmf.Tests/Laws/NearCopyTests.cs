using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>Near copies behave like exact ones.</summary>
public sealed class NearCopyTests
{
    [Theory, InlineData(0), InlineData(1e-6)]
    public void A_thousand_points_repeated_twenty_times_keep_their_five_groups(double noise)
    {
        var random = new Random(1);
        int[] truth = Cases.Cyclic(1000, 5);
        List<double[]> points = Repeat(Synthetic.Points(truth, 5, random), 20, point => Shake(point, noise, random));
        Verdict.Recovered(Input.OfPoints(points).Labels(5), [.. Repeat(truth, 20, group => group)]);
    }

    [Theory, InlineData(Route.Points), InlineData(Route.Features), InlineData(Route.Refit)]
    public void Points_repeated_with_rounding_noise_keep_their_groups(Route route) =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[1, 6], Gen.Int[3, 30], Gen.Int).Each(10, (groups, columns, copies, seed) =>
        {
            var random = new Random(seed);
            int[] distinct = Synthetic.Truth(groups, 30, random), truth = [.. Repeat(distinct, copies, group => group)];
            List<double[]> points = Synthetic.Points(distinct, columns, random);
            double noise = random.Magnitude(1e-12, 1e-4);
            Input near = Input.OfPoints(Repeat(points, copies, point => Shake(point, noise, random)));
            if (route == Route.Features)
            {
                // Most vertices have no link, so the features must place them.
                IEnumerable<Edge> edges = Synthetic.Edges(truth, 1, 0, random).Where(_ => random.Next(4) == 0);
                near = near with { Route = route, Graph = Synthetic.Matrix(truth.Length, edges).AsSymmetric() };
            }

            Verdict.Recovered(
                route == Route.Refit ? near.Refit(Input.OfPoints(points).Fit(groups)) : near.Labels(groups), truth);
        });

    [Fact]
    public void Near_copies_of_a_few_points_take_no_cluster_from_the_rest() =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[1, 6], Gen.Int[20, 300], Gen.Int).Each(16, (groups, repeated, copies, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 100, random);
            List<double[]> points = Synthetic.Points(truth, random.Next(1, 4), random, step: 7);
            points.AddRange(Repeat(points[..repeated], copies, point => Shake(point, 1e-7, random)));
            int[] labels = Input.OfPoints(points).Labels(groups);

            Verdict.Recovered(labels, truth);
            Verdict.Same(Repeat(labels[..repeated], copies, label => label), labels[truth.Length..]);
        });

    [Fact]
    public void Three_hundred_articles_repeated_forty_times_with_an_extra_word_keep_their_topics() =>
        AssertArticlesKeepTheirTopics(Cases.Cyclic(300, 5), 40, 60, 1, new(1));

    [Theory, InlineData(0), InlineData(1)]
    public void Repeated_articles_keep_their_topics(int extraWords) =>
        Gen.Select(Gen.Int[2, 4], Gen.Int[5, 45], Gen.Int[30, 80], Gen.Int).Each(3, (topics, copies, length, seed) =>
        {
            var random = new Random(seed);
            AssertArticlesKeepTheirTopics(Synthetic.Truth(topics, 15, random), copies, length, extraWords, random);
        });

    [Fact]
    public void Reposts_of_three_stories_leave_the_other_articles_in_their_topics() =>
        Gen.Select(Gen.Int[3, 5], Gen.Int[50, 80], Gen.Int).Each(3, (topics, reposts, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Cases.Cyclic(1005, topics);
            List<int[]> articles = Synthetic.Documents(truth, 30, 0.35, random);
            double without = Cases.Score(Input.OfDocuments(articles).Labels(topics), truth);
            articles.AddRange(Repeat(articles[..3], reposts, story => [.. story, .. AnyWords(1, topics, random)]));
            int[] labels = Input.OfDocuments(articles).Labels(topics);

            Verdict.AllLabelled(labels);
            Assert.InRange(Cases.Score(labels, truth), without - 0.05, 1);
        });

    private static void AssertArticlesKeepTheirTopics(int[] truth, int copies, int length, int extra, Random random)
    {
        int topics = truth.Max() + 1;
        List<int[]> distinct = Synthetic.Documents(truth, length, 0.8, random);
        List<int[]> articles = Repeat(distinct, copies, article => [.. article, .. AnyWords(extra, topics, random)]);
        Verdict.Recovered(Input.OfDocuments(articles).Labels(topics), [.. Repeat(truth, copies, topic => topic)]);
    }

    private static List<TItem> Repeat<TItem>(IEnumerable<TItem> items, int copies, Func<TItem, TItem> change) =>
        [.. items.SelectMany(item => Enumerable.Repeat(item, copies)).Select(change)];

    private static double[] Shake(double[] point, double noise, Random random) =>
        Array.ConvertAll(point, value => value + noise * random.Normal());

    private static IEnumerable<int> AnyWords(int count, int topics, Random random) =>
        Enumerable.Range(0, count).Select(_ => random.Next((topics + 1) * Synthetic.TopicWords));
}
