namespace SymNmf.Tests.Clustering;

public sealed class DocumentClusteringTests
{
    [Theory]
    [InlineData(Similarity.Auto)]
    [InlineData(Similarity.Cosine)]
    [InlineData(Similarity.Lsa)]
    [InlineData(Similarity.Hypergraph)]
    public void Each_graph_finds_plain_topics(Similarity similarity)
    {
        RowMajorMatrix<double> counts = Cases.Table(Cases.Documents(200, 4, _ => 25, seed: 1));
        ClusterResult<double> result = Clusterer.ClusterDocuments(counts, 4, new() { Similarity = similarity });
        Assert.Equal(similarity == Similarity.Auto ? Similarity.CosineAndLsa : similarity, result.Graph.Similarity);
        Assert.Equal(1, Cases.Score(result.Labels, Cases.Cyclic(200, 4)));
        Cases.AssertHonest(result);
    }

    [Fact]
    public void Very_short_repeated_and_empty_documents_take_no_cluster()
    {
        List<double[]> documents =
            Cases.Documents(900, 3, random => random.Next(3) == 0 ? random.Next(1, 3) : 8, seed: 2);
        double[] copied = documents.First(row => row[..40].Sum() > 5);
        documents.AddRange([.. Enumerable.Repeat(copied, 200), new double[160], new double[160]]);
        ClusterResult<double> result = Clusterer.ClusterDocuments(Cases.Table(documents), 3);

        // A document of common words alone has no topic to find.
        bool IsTopical(int document) => documents[document][..120].Sum() > documents[document][120..].Sum();
        int[] topical = [.. Enumerable.Range(0, 900).Where(IsTopical)];
        int[] found = [.. topical.Select(document => result.Labels[document])];
        Assert.InRange(Cases.Score(found, [.. topical.Select(document => document % 3)]), 0.95, 1);
        Assert.Single(result.Labels[900..1100].Distinct());
        Assert.Equal([-1, -1], result.Labels[1100..]);
        Assert.Contains("No term was kept for 2 documents.", result.Graph.Notes);
        Cases.AssertHonest(result);
    }

    [Fact]
    public void The_cosine_graph_is_that_of_sublinear_tf_idf()
    {
        Dense counts = Dense.Build.DenseOfRowArrays(Cases.Documents(60, 3, _ => 30, seed: 3));
        double[] frequencies =
            [.. counts.EnumerateColumns().Select(column => (double)column.Count(count => count > 0))];
        Dense weights = counts.MapIndexed((_, term, count) => count == 0 || frequencies[term] is < 2 or > 30
            ? 0
            : (1 + Math.Log(count)) * (1 + Math.Log(61 / (1 + frequencies[term]))));
        Expect.Close(
            SimilarityGraph.FromPoints(weights.ToRowMajor<double>(),
                new() { Kind = PointGraphKind.Cosine, Neighbors = 5 }).ToMatrix().ToDense(),
            Clusterer.GraphOfDocuments(counts.ToCsr<double>(), 3,
                new() { Similarity = Similarity.Cosine, Neighbors = 5 }).Weights.ToMatrix().ToDense(),
            1e-9);
    }

    [Fact]
    public void Counts_that_say_nothing_are_refused()
    {
        Assert.Contains("empty", Assert.Throws<ArgumentException>(
            () => Clusterer.ClusterDocuments(Cases.Table([[0, 0], [0, 0]]), 2)).Message);
        Assert.Contains("share a term", Assert.Throws<ArgumentException>(
            () => Clusterer.ClusterDocuments(Cases.Table([[1, 0, 0], [0, 1, 0], [0, 0, 1]]), 3)).Message);
        Assert.Throws<MatrixEntryException>(() => Clusterer.ClusterDocuments(Cases.Table([[1, -1], [1, 2]]), 2));
        Assert.Throws<ArgumentException>(() =>
            Clusterer.ClusterDocuments(Cases.Table([[1, 1], [1, 2]]), 2, new() { Similarity = Similarity.Ranks }));
    }
}
