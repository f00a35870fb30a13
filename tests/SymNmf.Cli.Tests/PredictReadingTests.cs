using System.IO.Compression;

namespace SymNmf.Cli.Tests;

/// <summary>New input is read as the model's own was.</summary>
public sealed class PredictReadingTests : ToolTest
{
    private string Model => Place("model.zip");

    [Theory]
    [InlineData("today.txt")]
    [InlineData("today")]
    public void The_column_of_text_is_found_whatever_the_file_is_called(string name)
    {
        string[] topics = ["wheat grain farm barley", "goal league match keeper"];
        var random = new Random(1);
        string news = Write("news.csv", "id,story\n" + Lines(40, row =>
            $"n{row},{string.Join(' ', random.GetItems(topics[row % 2].Split(' '), 5))}"));
        int[] fitted = Run("cluster", news, "-k 2 --column story --model", Model).Clusters;
        ToolRun run = Predict(Write(name, "id,desk,story\na,wheat farm,goal\nb,goal match,barley\n"));
        Assert.Equal([fitted[1], fitted[0]], run.Clusters);
        Assert.Equal(["a", "b"], run.Vertices);
        Assert.Equal([fitted[0], fitted[1]], Predict(Write(name, "wheat, in short\nthe goal\n")).Clusters);
        Assert.Equal(3, Predict(Write(name, "wheat farm\nbarley, story\nleague, keeper\n")).Clusters.Length);
        Assert.Equal(3, Predict(Write(name, "story, wheat\nbarley\nleague\n")).Clusters.Length);
        Assert.Equal(2, Predict(Write(name, "story\nleague\n"), "--header", "no").Clusters.Length);
    }

    [Fact]
    public void The_columns_of_the_ends_and_the_weight_are_remembered()
    {
        const string Header = "weight,to,calls,by\n";
        IEnumerable<string> edges = Enumerable.Range(0, 100)
            .Where(pair => pair / 50 == pair % 10 / 5 && pair / 10 < pair % 10)
            .Select(pair => $"1,v{pair / 10},2,v{pair % 10}\n");
        ToolRun fit = Run("cluster", Write("calls.csv", Header + string.Concat(edges)),
            "-k 2 --source by --target to --weight calls --model", Model);
        Dictionary<string, int> fitted = fit.Vertices.Zip(fit.Clusters).ToDictionary();
        string unseen = Write("new.csv", Header + "9,v0,1,n\n1,v9,9,n\n");
        Assert.Equal(fitted["v9"], LabelOf("n", Predict(unseen)));
        Assert.Equal(fitted["v0"], LabelOf("n", Predict(unseen, "--weight", "weight")));
        Assert.Equal(fitted["v0"], LabelOf("n", Predict(unseen, "--skip-columns", "calls")));
        Assert.Equal(fitted["v0"], LabelOf("n", Predict(Write("plain.csv", "source,target,weight\nn,v0,9\nn,v9,1\n"))));
        string graph = Write("new.gml", "graph [ node [ id 1 label \"n\" ] node [ id 2 label \"v0\" ] "
            + "node [ id 3 label \"v9\" ] edge [ source 1 target 2 weight 9 calls 1 ] "
            + "edge [ source 1 target 3 weight 1 calls 9 ] ]");
        Assert.Equal(fitted["v9"], LabelOf("n", Predict(graph)));
    }

    [Theory, InlineData(""), InlineData("day,first,second,calls\n")]
    public void Columns_that_were_chosen_by_number_hold_only_for_the_same_layout(string header)
    {
        string edges = string.Concat(CliqueEdges(2, 5).Select(edge => $"7,v{edge.Replace(" ", ",v")},2\n"));
        string path = Write("fit.csv", header + edges);
        ToolRun fit = Run("cluster", path, "-k 2 --source 2 --target 3 --weight 4 --model", Model);
        Dictionary<string, int> fitted = fit.Vertices.Zip(fit.Clusters).ToDictionary();
        Assert.Equal(fitted["v9"], LabelOf("n", Predict(Write("same.csv", header + "9,n,v1,1\n1,n,v9,9\n"))));
        string other = Write("other.csv", "source,target,weight,day\nn,v1,9,1\nn,v9,1,9\n");
        Assert.Equal(fitted["v1"], LabelOf("n", Predict(other)));
        string rows = Write("rows.csv", 2, 10, (row, column) => row + column);
        Assert.Equal(2, Predict(rows, "--as", "matrix").Clusters.Length);
    }

    [Fact]
    public void A_table_that_lies_as_the_transposed_one_did_is_not_read_by_rows()
    {
        string cells = string.Join(',', Enumerable.Range(0, 30).Select(cell => $"c{cell}"));
        string genes = Write("genes.csv", $"gene,{cells}\n" + Lines(2, gene => $"g{gene}," + string.Join(
            ',', Enumerable.Range(0, 30).Select(cell => $"{cell % 2 * 50}.{cell * (gene + 3)}"))));
        int[] fitted = Run("cluster", genes, "-k 2 --as points --transpose --model", Model).Clusters;
        string unseen = Write("new.csv", "gene,a,b\ng0,50.5,0.5\ng1,50.5,0.5\n");
        Predict(unseen).Refuses(1, "Add --transpose");
        Assert.Equal([fitted[1], fitted[0]], Predict(unseen, "--transpose").Clusters);
        Assert.Equal([fitted[1]], Predict(Write("rows.csv", "cell,g0,g1\na,50.5,50.5\n")).Clusters);
        Assert.Contains("layout", Predict(Write("bare.csv", "50.5,0.5\n50.5,0.5\n"), "--json").WarningCodes);
    }

    [Fact]
    public void Gaps_get_the_means_of_the_fit_and_other_columns_may_have_gaps()
    {
        var random = new Random(1);
        string points = Write("points.csv", "width,height\n" + Lines(90, row =>
            FormattableString.Invariant($"{row % 3 * 10 + random.NextDouble()},{random.NextDouble()}")));
        int[] fitted = Run("cluster", points, "-k 3 --model", Model).Clusters;
        string gaps = Write("gaps.csv", "height,width\n0.5,NA\n0.5,20.5\n0.4,20.4\n");
        Assert.Equal([fitted[1], fitted[2], fitted[2]], Predict(gaps, "--missing", "mean").Clusters);
        string wider = Write("wider.csv", "width,income,height\n0.5,NA,0.5\n10.5,3.5,0.5\n");
        Assert.Equal([fitted[0], fitted[1]], Predict(wider).Clusters);
    }

    [Fact]
    public void The_variable_is_remembered()
    {
        double Entry(int row, int column) => row % 2 * 20 + Math.Sin(row * (column + 1));
        string Archive(string name, int shift)
        {
            using var zip = ZipFile.Open(Place(name), ZipArchiveMode.Create);
            foreach (int offset in (int[])[0, 1])
            {
                double[] values =
                    [.. Enumerable.Range(0, 120).Select(cell => Entry(cell / 3 + offset + shift, cell % 3))];
                using Stream member = zip.CreateEntry($"x{offset}.npy").Open();
                MatrixFile.Write(member, FileFormat.Npy, new RowMajorMatrix<double>(values, 40, 3));
            }

            return Place(name);
        }

        int[] fitted = Run("cluster", Archive("fit.npz", 0), "-k 2 --variable x1 --model", Model).Clusters;
        Assert.Equal(fitted[2..], Predict(Archive("new.npz", 2)).Clusters[..^2]);
    }

    [Fact]
    public void Distances_must_hold_the_fitted_items_first()
    {
        double Distance(int one, int other) => Math.Abs(Position(one) - Position(other));
        double Position(int item) => item % 2 * 100 + item % 20 + item / 20 * 0.5;
        string distances = Write("fit.csv", 20, 20, Distance);
        int[] fitted = Run("cluster", distances, "-k 2 --as distances --model", Model).Clusters;
        Assert.Equal([.. fitted, fitted[0], fitted[1]], Predict(Write("all.csv", 22, 22, Distance)).Clusters);
        Assert.Empty(Predict(distances, "--json").WarningCodes);
        Predict(Write("rows.csv", 4, 20, Distance)).Refuses(1, "the fitted ones first");
        string others = Write("others.csv", 20, 20, (one, other) => Math.Abs(one - other));
        Assert.Contains("layout", Predict(others, "--json").WarningCodes);
    }

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(row => line(row) + "\n"));

    private static int LabelOf(string vertex, ToolRun run) =>
        run.Vertices.Zip(run.Clusters).Single(pair => pair.First == vertex).Second;

    private ToolRun Predict(string input, params string[] flags) => ToolRun.Of(["predict", Model, input, .. flags]);
}
