using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>
/// Points and documents are grouped by likeness, even where their graph falls apart. Only an empty item has no label.
/// </summary>
public sealed class LikenessTests
{
    [Fact]
    public void Zero_goes_with_one_and_a_hundred_with_a_hundred_and_one() =>
        Gen.Int.Each(4, seed =>
        {
            var random = new Random(seed);
            int[] kinds = Synthetic.Truth([.. Enumerable.Range(0, 4).Select(_ => random.Next(520, 580))], random);
            List<double[]> points = [.. kinds.Select(kind => new[] { 100.0 * (kind / 2) + kind % 2 })];
            Verdict.Recovered(Input.OfPoints(points).Labels(2), [.. kinds.Select(kind => kind / 2)], share: 1);
        });

    [Theory, InlineData(0, false), InlineData(0.01, false), InlineData(0.01, true)]
    public void Islands_of_points_join_those_near_them(double width, bool refits) =>
        Gen.Select(Gen.Int[2, 4], Gen.Int[2, 5], Gen.Int[1, 6], Gen.Int).Each(8, (groups, islands, columns, seed) =>
        {
            var random = new Random(seed);
            int[] kinds = Synthetic.Truth(groups * islands, 40, random);
            double[] Centre(int kind) =>
                [.. Enumerable.Range(0, columns).Select(_ => 100 * (kind % groups) + random.Normal())];
            double[][] centres = [.. Enumerable.Range(0, groups * islands).Select(Centre)];
            Input input = Input.OfPoints(
                [.. kinds.Select(kind => Array.ConvertAll(centres[kind], value => value + width * random.Normal()))]);

            int[] labels = refits ? input.Refit(input.Fit(groups)) : input.Labels(groups);
            Verdict.Recovered(labels, [.. kinds.Select(kind => kind % groups)], share: 1);
        });

    [Theory, InlineData(0), InlineData(4)]
    public void Islands_of_documents_join_those_that_share_their_words(int variedWords) =>
        Gen.Select(Gen.Int[3, 5], Gen.Int[2, 4], Gen.Int).Each(5, (families, forms, seed) =>
        {
            // A document has the ten words of its family, the ten of its form, and a few more of ten that its form has.
            var random = new Random(seed);
            int[] sizes = [.. Enumerable.Range(0, families * forms).Select(_ => random.Next(60, 80))];
            int[] kinds = Synthetic.Truth(sizes, random);
            int[] Document(int kind) =>
            [
                .. Enumerable.Range(10 * (kind % families), 10),
                .. Enumerable.Range(100 + 20 * kind, 10),
                .. Enumerable.Range(0, variedWords).Select(_ => 110 + 20 * kind + random.Next(10)),
            ];
            int[] labels = Input.OfDocuments([.. kinds.Select(Document)]).Labels(families);
            Verdict.Recovered(labels, [.. kinds.Select(kind => kind % families)], share: 1);
        });

    [Fact]
    public void A_small_island_of_points_takes_the_cluster_of_the_group_beside_it() =>
        Gen.Select(Gen.Int[2, 4], Gen.Int[1, 25], Gen.Int[2, 6], Gen.Int).Each(8, (groups, island, columns, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 400, random);
            List<double[]> points = Synthetic.Points(truth, columns, random, step: 100);
            for (int point = 0; point < island; point++)
                points.Add([.. Enumerable.Range(0, columns).Select(_ => -8 + 0.3 * random.Normal())]);
            Verdict.Recovered(Input.OfPoints(points).Labels(groups), [.. truth, .. new int[island]], share: 1);
        });

    [Fact]
    public void Only_an_empty_document_has_no_label() =>
        Gen.Select(Gen.Int[2, 4], Gen.Int[2, 6], Gen.Int[1, 3], Gen.Int).Each(5, (topics, strangers, empty, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(topics, 150, random);
            List<int[]> documents = Synthetic.Documents(truth, 25, 0.8, random);
            documents.AddRange(Synthetic.Documents([.. Enumerable.Repeat(topics, strangers)], 60, 1, random));
            documents.AddRange(Enumerable.Repeat<int[]>([], empty));
            int[] labels = Input.OfDocuments(documents).Labels(topics);

            Verdict.Recovered(labels, truth);
            Verdict.AllLabelled(labels[..^empty]);
            Assert.All(labels[^empty..], label => Assert.Equal(-1, label));
        });
}
