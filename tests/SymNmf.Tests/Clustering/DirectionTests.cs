using CsCheck;
using SymNmf.Tests.Laws;
using SymNmf.Tests.Models;

namespace SymNmf.Tests.Clustering;

/// <summary>Embeddings and profiles: how they are told from other rows, their graphs, and their models.</summary>
public sealed class DirectionTests
{
    private static readonly int[] Truth = Cases.Cyclic(300, 4);

    public static TheoryData<Route> Both => [Route.Embeddings, Route.Profiles];

    [Theory]
    [InlineData(Route.Embeddings, Similarity.Embedding), InlineData(Route.Profiles, Similarity.Profile)]
    [InlineData(Route.Points, Similarity.Ranks), InlineData(Route.Documents, Similarity.CosineAndLsa)]
    public void Each_kind_gets_its_recipe(Route route, Similarity expected) =>
        Assert.Equal(expected, Input.Clear(route, Truth, new(1)).Cluster(4).Graph.Similarity);

    [Theory, InlineData("spectra"), InlineData("units"), InlineData("lengths"), InlineData("empty")]
    public void Wide_tables_are_no_embeddings(string kind)
    {
        var random = new Random(1);
        List<double[]> rows = Synthetic.Embeddings(Truth, 1, random, 200).Select((row, item) => row.Select(
            (value, column) => kind switch
            {
                "spectra" => row.Skip(column).Take(10).Sum(),
                "units" => value * (1 + column % 7 * (column % 7)) * (1 + 0.1 * (item % 3)),
                "lengths" => value * (1 + Truth[item]),
                _ => random.Next(3) == 0 ? value : 0,
            }).ToArray()).ToList();
        Assert.Equal(Similarity.Ranks, Clusterer.GraphOfPoints(Cases.Table(rows), 4).Similarity);
    }

    [Theory, InlineData(0), InlineData(-8)]
    public void Groups_along_a_line_through_the_origin_stay_apart_in_many_dimensions(double first)
    {
        var random = new Random(1);
        int[] truth = Cases.Cyclic(450, 3);
        double[] Point(int group) =>
            [.. Enumerable.Range(0, 200).Select(axis => (axis == 0 ? first + 8 * group : 0) + random.Normal())];
        Verdict.Recovered(Input.OfPoints([.. truth.Select(Point)]).Labels(3), truth, 0.9);
    }

    [Theory, MemberData(nameof(Both))]
    public void Small_clear_classes_beside_a_dominant_one_are_found(Route route) =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[40, 100], Gen.Bool, Gen.Int).Each(6, (small, size, isGiven, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth([1500, .. Enumerable.Repeat(size, small)], random);
            List<double[]> rows = route == Route.Embeddings
                ? Synthetic.Embeddings(truth, 3, random)
                : Synthetic.Profiles(truth, 1, random);
            Verdict.Recovered(new Input(route, null, Cases.Table(rows)).Labels(isGiven ? small + 1 : null), truth);
        });

    [Fact]
    public void A_vocabulary_cut_to_its_commonest_words_is_still_text()
    {
        var random = new Random(1);
        int Word(int topic) => random.Next(2) == 0 ? 50 * topic + random.Next(50) : random.Next(400);
        double[] Document(int topic)
        {
            double[] counts = new double[400];
            for (int word = 0; word < 50; word++)
                counts[Word(topic)] += random.Next(1, 4);
            return counts;
        }

        Assert.Equal(
            Similarity.CosineAndLsa,
            Clusterer.GraphOfDocuments(Cases.Table([.. Truth.Select(Document)]), 4).Similarity);
    }

    [Fact]
    public void Texts_of_few_words_and_options_of_the_usual_recipes_keep_those_recipes()
    {
        Assert.Equal(Similarity.CosineAndLsa, Clusterer.ClusterDocuments(Examples.Texts(60, 1), 3).Graph.Similarity);
        Assert.Equal(
            Similarity.CosineAndLsa,
            Input.Clear(Route.Profiles, Truth, new(1)).Cluster(4, new() { MaxDocumentFraction = 1 }).Graph.Similarity);
        Assert.Equal(
            Similarity.Ranks,
            Input.Clear(Route.Embeddings, Truth, new(1)).Cluster(4, new() { Standardize = true }).Graph.Similarity);
    }

    [Fact]
    public void The_graph_of_embeddings_is_that_of_a_plain_loop()
    {
        var random = new Random(2);
        List<double[]> unit = Synthetic.Embeddings(Truth, 0.2, random);
        List<double[]> scaled = unit.ConvertAll(row => random.Magnitude(1e-3, 1e3) is var length
            ? Array.ConvertAll(row, value => length * value)
            : row);
        Dense found = Clusterer
            .GraphOfPoints(Cases.Table(scaled), 4, new() { Similarity = Similarity.Embedding, Neighbors = 7 })
            .Weights.ToMatrix().ToDense();

        Dense rows = Dense.Build.DenseOfRowArrays(unit);
        MathNet.Numerics.LinearAlgebra.Vector<double> mean = rows.ColumnSums() / 300;
        double spread = rows.MapIndexed((_, column, value) => value - mean[column]).Norm() / Math.Sqrt(300);
        rows = rows.MapIndexed((_, column, value) => value - mean[column] * (1 - spread / mean.L2Norm()))
            .NormalizeRows(2);
        Dense cosines = rows.TransposeAndMultiply(rows), chosen = Dense.Build.Dense(300, 300);
        for (int row = 0; row < 300; row++)
        {
            foreach ((int place, int other) in Enumerable.Range(0, 300).OrderBy(other => -cosines[row, other]).Index())
                chosen[row, other] = place is > 0 and <= 7 ? 1.0 / (place + 1) : 0;
        }

        Assert.InRange((found - chosen - chosen.Transpose()).Norm(), 0, 1e-12);
    }

    [Theory, MemberData(nameof(Both))]
    public void Only_an_empty_row_has_no_label_and_copies_share_theirs(Route route)
    {
        Input clear = Input.Clear(route, Truth, new(3));
        List<double[]> rows = [.. clear.Rows!.ToDense().ToRowArrays()];
        rows.AddRange([.. Enumerable.Repeat(rows[1], 50), .. Enumerable.Repeat(new double[rows[0].Length], 9)]);
        int[] labels = (clear with { Rows = Cases.Table(rows) }).Labels(4);

        Verdict.Recovered(labels, Truth);
        Assert.Equal([.. Enumerable.Repeat(labels[1], 50), .. Enumerable.Repeat(-1, 9)], labels[300..]);
    }

    [Theory, MemberData(nameof(Both))]
    public void A_saved_model_labels_new_rows_of_any_length_and_its_own_as_fitted(Route route)
    {
        Input all = Input.Clear(route, Cases.Cyclic(400, 4), new(4));
        double[][] rows = all.Rows!.ToDense().ToRowArrays();
        ClusterModel fitted = (all with { Rows = Cases.Table([.. rows[..300]]) }).Fit(4);
        ClusterModel model = ClusterModel.Load(new MemoryStream(fitted.Bytes()));

        Assert.Equal(fitted.Labels, model.Predict(rows[..300].ToMatrix()));
        int[] unseen = model.Predict((7 * Dense.Build.DenseOfRowArrays(rows[300..])).ToRowMajor<double>());
        Assert.InRange(unseen.Where((label, item) => label == fitted.Labels[item % 4]).Count(), 97, 100);
        Assert.Equal(model.Predict(all.Rows!), model.Predict(all.Rows!.ToDense().ToCsr<double>()));
        Verdict.Same(fitted.Labels, all.Refit(model)[..300]);
    }

    [Theory, InlineData(NeighborSearch.Exact, 101), InlineData(NeighborSearch.Approximate, 128)]
    [InlineData(NeighborSearch.Auto, 12)]
    public void Narrow_values_give_what_their_floats_do(NeighborSearch search, int columns)
    {
        List<double[]> rows = Synthetic.Embeddings(Truth, 0.5, new(5), columns);
        double[] values = [.. rows.Concat(Enumerable.Repeat(rows[0], 10)).SelectMany(row => row)];
        Half[] halves = Array.ConvertAll(values, value => (Half)value);
        sbyte[] bytes = Array.ConvertAll(values, value => (sbyte)(127 * value));
        var options = new ClusterOptions { Search = search };
        void Check(float[] wide, ClusterResult<float> narrow, ClusterModel model)
        {
            var table = new RowMajorMatrix<float>(wide, 310, columns);
            ClusterResult<float> expected = Clusterer.ClusterPoints(table, 4, options);
            Assert.Equal(columns > 100 ? Similarity.Embedding : Similarity.Ranks, narrow.Graph.Similarity);
            Assert.Equal(expected.Graph.Weights.ToMatrix().ToDense(), narrow.Graph.Weights.ToMatrix().ToDense());
            Assert.Equal(expected.Labels, model.Predict(table));
        }

        Check(
            Array.ConvertAll(halves, value => (float)value), Clusterer.ClusterPoints(halves, 310, columns, 4, options),
            ClusterModel.FitPoints(halves, 310, columns, 4, options));
        Check(
            Array.ConvertAll(bytes, value => (float)value), Clusterer.ClusterPoints(bytes, 310, columns, 4, options),
            ClusterModel.FitPoints(bytes, 310, columns, 4, options));
    }

    [Fact]
    public void Every_half_is_widened_exactly()
    {
        Half[] all = [.. Enumerable.Range(0, 1 << 16).Select(bits => BitConverter.UInt16BitsToHalf((ushort)bits))];
        Assert.Equal(
            Array.ConvertAll(all, value => (float)value),
            ((ComputedRows<float>)NarrowMatrix.Of(all, 1, all.Length)).Row(0));
    }

    [Fact]
    public void Narrow_embeddings_are_clustered_in_less_memory_than_their_floats_take()
    {
        int[] truth = Cases.Cyclic(3000, 4);
        sbyte[] bytes = [.. Synthetic.Embeddings(truth, 1, new(6), 4096)
            .SelectMany(row => row, (_, value) => (sbyte)(900 * value))];
        var options = new ClusterOptions
        {
            Search = NeighborSearch.Approximate,
            Solver = new() { MemoryLimit = 4L * bytes.Length },
        };
        Verdict.Recovered(Clusterer.ClusterPoints(bytes, 3000, 4096, 4, options).Labels, truth);
    }

    [Fact]
    public void A_bad_narrow_table_is_refused_with_its_cause() => Gen.Int[0, 20 * 130 - 1].Each(10, place =>
    {
        Half[] values = [.. Synthetic.Embeddings(new int[20], 1, new(7), 130)
            .SelectMany(row => row, (_, value) => (Half)value)];
        Assert.Contains("2600 values", Assert.Throws<ArgumentException>(
            () => Clusterer.ClusterPoints(values, 20, 131, 2)).Message);
        values[place] = place % 2 == 0 ? Half.NaN : Half.NegativeInfinity;
        MatrixEntryException error =
            Assert.Throws<MatrixEntryException>(() => Clusterer.ClusterPoints(values, 20, 130, 2));
        Assert.Equal(place, error.Row * 130 + error.Column);
    });
}
