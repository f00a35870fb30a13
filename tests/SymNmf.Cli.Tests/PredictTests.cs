namespace SymNmf.Cli.Tests;

public sealed class PredictTests : ToolTest
{
    private static readonly string[][] Topics =
    [
        ["wheat", "harvest", "grain", "farm", "tractor", "barley"],
        ["goal", "striker", "league", "match", "referee", "keeper"],
    ];

    private string Model => Place("model.zip");

    [Fact]
    public void New_points_are_matched_by_column_name_and_need_no_training_file()
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, 80).Select(row =>
            FormattableString.Invariant($"{row % 2 * 10 + random.NextDouble()},{random.NextDouble()}\n"));
        string points = Write("points.csv", "width,height\n" + string.Concat(rows));
        int[] fitted = Run("cluster", points, "-k 2 --model", Model).Clusters;
        Assert.Equal(fitted, Predict(points).Clusters);
        File.Delete(points);

        string unseen = Write("new.csv", "name,height,width\np,0.5,10.5\nq,0.5,0.5\nr,900,900\n");
        Assert.Equal([fitted[1], fitted[0], -1], Predict(unseen).Clusters);
        Assert.Equal(["p", "q", "r"], Predict(unseen).Vertices);
        Assert.Equal(["uncovered"], Predict(unseen, "--json").WarningCodes);
        Assert.Equal([fitted[1]], Predict(Write("one.csv", "10.5,0.5\n")).Clusters);
        Predict(Write("wide.csv", "1.5,2.5,3.5\n")).Refuses(1, "3 columns", "the model has 2");
        Predict(Write("other.csv", "width,depth\n1.5,2.5\n")).Refuses(1, "no column named 'height'");
    }

    [Fact]
    public void New_vertices_are_given_by_edges_or_by_rows_of_weights()
    {
        int[] fitted = Run("cluster", Cliques(2, 5), "-k 2 --model", Model).Clusters;
        ToolRun run = Predict(Write("new.csv", "source,target\n11,1\n11,2\n11,10\n12,9\n13,14\n"));
        Dictionary<string, int> labels = run.Vertices.Zip(run.Clusters).ToDictionary();
        Assert.Equal([fitted[0], fitted[9], -1, fitted[9]], [labels["11"], labels["12"], labels["13"], labels["10"]]);
        Assert.Equal([fitted[9], fitted[0]], Predict(Write("rows.mtx", General + "2 10 2\n1 7 1\n2 3 2\n")).Clusters);
        Assert.Equal([.. fitted, fitted[0]], Predict(Cliques(2, 5, 1, "11 2 1")).Clusters);
        Predict(Write("bad.mtx", General + "1 10 1\n1 7 -1\n")).Refuses(1, "entry (1, 7)", "negative");
    }

    [Fact]
    public void Predict_scores_writes_and_prints_exactly_its_keys()
    {
        double fitted = Run("cluster", Sample, "-k 4 --json --model", Model, "--truth", SampleLabels).Number("ari");
        ToolRun run = Predict(Sample, "--json", "--truth", SampleLabels, "-o", Place("labels.csv"));
        Assert.Equal(fitted, run.Number("ari"));
        Assert.StartsWith("vertex,cluster,strength\n", File.ReadAllText(Place("labels.csv")));
        const string Keys =
            "format kind kindGuessed variable rows columns nonzeros modelKind vertices rank clusterSizes "
            + "uncovered ari nmi seconds written notes warnings";
        Assert.Equal(Keys.Split(' '), run.Json.EnumerateObject().Select(member => member.Name));
    }

    [Fact]
    public void Text_is_clustered_described_in_words_and_predicted_in_any_of_its_forms()
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, 40).Select(row =>
            $"t{row % 2},\"The {string.Join(", and the ", random.GetItems(Topics[row % 2], 4))}.\"\n");
        string news = Write("news.csv", "topic,story\n" + string.Concat(rows));
        ToolRun run = Run("cluster", news, "-k 2 --column story --truth-column topic --json --model", Model);
        Assert.Equal(1, run.Number("ari"), 1e-12);
        int[] fitted = Predict(news).Clusters;
        IEnumerable<string?> words = run.Json.GetProperty("topTerms")[fitted[0]].EnumerateArray()
            .Select(word => word.GetString());
        Assert.Equal(Topics[0].Order(), words.Order());

        Assert.Equal(
            [fitted[1], -1, fitted[0]], Predict(Write("new.txt", "What a GOAL!\nZebras\nthe wheat farm\n")).Clusters);
        Directory.CreateDirectory(Place("inbox"));
        Write("inbox/one.txt", "The referee\nand the keeper");
        Assert.Equal([["one.txt", $"{fitted[1]}"]], Predict(Place("inbox")).Rows.Select(row => row[..2]));
    }

    [Fact]
    public void Counts_are_predicted_by_column_order()
    {
        int[] fitted = Run("cluster", Corpus(), "-k 3 --as counts --model", Model).Clusters;
        Assert.Equal([fitted[20], fitted[0]], Predict(Write("new.svm", "0 18:2 20:1 22:1\n0 2:1 4:1\n")).Clusters);
        Predict(Write("new.txt", "some words\n"), "--as", "text").Refuses(1, "knows no words");
    }

    [Fact]
    public void Bad_models_and_bad_usage_are_refused()
    {
        Predict(Sample).Refuses(1, "model.zip", "no such file");
        Run("cluster", Sample, "-k 4 --model", Model).Succeed();
        Run("predict", Sample, "", Model).Refuses(1, "not a SymNmf model");
        Run("predict", Model).Refuses(2, "MODEL", "INPUT");
        Predict(Sample, "-o", Model).Refuses(2, "MODEL and -o");
        Run("cluster", Sample, "-k 4 --model", Sample).Refuses(2, "INPUT and --model");
        File.WriteAllBytes(Model, File.ReadAllBytes(Model)[..^50]);
        Predict(Sample).Refuses(1, "damaged");
    }

    private ToolRun Predict(string input, params string[] flags) => ToolRun.Of(["predict", Model, input, .. flags]);
}
