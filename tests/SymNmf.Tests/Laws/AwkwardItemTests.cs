using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>Points and documents far from equal, even groups, whose right answer is still plain.</summary>
public sealed class AwkwardItemTests
{
    [Theory, InlineData(3, 6), InlineData(7, 14)]
    public void A_handful_of_points_is_grouped_as_by_average_linkage(int fewest, int most) =>
        Gen.Select(Gen.Int[2, 4], Gen.Int[1, 5], Gen.Int).Each(20, (groups, columns, seed) =>
        {
            var random = new Random(seed);
            int[] sizes = [.. Enumerable.Range(0, groups).Select(_ => random.Next(fewest, most + 1))];
            List<double[]> points = Synthetic.Points(Synthetic.Truth(sizes, random), columns, random, step: 50);
            Verdict.Recovered(Input.OfPoints(points).Labels(groups), Naive.AverageLinkage(points, groups), share: 1);
        });

    [Fact]
    public void Blobs_at_growing_distances_merge_as_by_average_linkage() =>
        Gen.Select(Gen.Int[3, 6], Gen.Int[1, 4], Gen.Int).Each(6, (blobs, columns, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(blobs, 25, random);
            double[] Centre(int blob) => [.. Enumerable.Repeat(10 * Math.Pow(4, blob), columns)];
            List<double[]> centres = [.. Enumerable.Range(0, blobs).Select(Centre)];
            Input input = Input.OfPoints(
                [.. truth.Select(blob => Array.ConvertAll(centres[blob], value => value + random.Normal()))]);
            for (int clusters = 1; clusters <= blobs; clusters++)
            {
                int[] merged = Naive.AverageLinkage(centres, clusters);
                Verdict.Recovered(input.Labels(clusters), [.. truth.Select(blob => merged[blob])], share: 1);
            }
        });

    [Fact]
    public void Blobs_of_very_unequal_size_and_width_are_found() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[2, 10], Gen.Int).Each(15, (blobs, columns, seed) =>
        {
            var random = new Random(seed);
            int[] sizes = [.. Enumerable.Range(0, blobs).Select(_ => (int)random.Magnitude(15, 1500))];
            double[] widths = [.. sizes.Select(_ => random.Magnitude(0.01, 1))];
            int[] truth = Synthetic.Truth(sizes, random);
            List<double[]> centres = Synthetic.Points(Cases.Cyclic(blobs, blobs), columns, random, step: 25);
            double[] Point(int blob) => [.. centres[blob].Select(value => value + widths[blob] * random.Normal())];
            Verdict.Recovered(Input.OfPoints([.. truth.Select(Point)]).Labels(blobs), truth);
        });

    [Fact]
    public void Long_parallel_strips_are_followed() =>
        Gen.Select(Gen.Int[2, 4], Gen.Int[300, 600], Gen.Int).Each(6, (strips, size, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(strips, size, random);
            List<double[]> points =
                [.. truth.Select(strip => new[] { 40 * random.NextDouble(), 12 * strip + random.Normal() })];
            Verdict.Recovered(Input.OfPoints(points).Labels(strips), truth);
        });

    [Fact]
    public void Points_keep_their_groups_in_any_unit_and_far_from_the_origin() =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[2, 30], Gen.Int).Each(10, (groups, columns, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 50, random);
            (double unit, double origin) = (random.Magnitude(1e-30, 1e30), random.Magnitude(1, 1e10));
            List<double[]> points = Synthetic.Points(truth, columns, random)
                .ConvertAll(point => Array.ConvertAll(point, value => unit * (origin + value)));
            Verdict.Recovered(Input.OfPoints(points).Labels(groups), truth);
        });

    [Fact]
    public void Topics_of_very_unequal_size_and_length_are_found() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int).Each(8, drawn =>
        {
            (int topics, Random random) = (drawn.Item1, new(drawn.Item2));
            int[] sizes = [.. Enumerable.Range(0, topics).Select(_ => (int)random.Magnitude(20, 500))];
            int[] truth = Synthetic.Truth(sizes, random);
            int[] Document(int topic) => Synthetic.Documents([topic], (int)random.Magnitude(15, 80), 0.8, random)[0];
            Verdict.Recovered(Input.OfDocuments([.. truth.Select(Document)]).Labels(topics), truth);
        });

    [Theory, MemberData(nameof(Routes.All), MemberType = typeof(Routes))]
    public void Too_few_clusters_are_all_used_and_split_no_group(Route route) =>
        Gen.Select(Gen.Int[3, 8], Gen.Int[30, 80], Gen.Int).Each(5, (groups, size, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            int clusters = random.Next(1, groups);
            int[] labels = Input.Clear(route, truth, random).Labels(clusters);

            Assert.Equal(Enumerable.Range(0, clusters), labels.Distinct().Order());
            Verdict.NoneSplit(labels, truth);
        });

    [Theory, MemberData(nameof(Routes.All), MemberType = typeof(Routes))]
    public void The_number_of_clear_groups_is_found(Route route) =>
        Gen.Select(Gen.Int[2, 8], Gen.Int[40, 100], Gen.Int).Each(5, (groups, size, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            Verdict.Recovered(Input.Clear(route, truth, random).Labels(null), truth);
        });
}
