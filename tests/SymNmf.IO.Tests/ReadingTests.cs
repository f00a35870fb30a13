using System.Globalization;

namespace SymNmf.IO.Tests;

/// <summary>
/// The roles of columns and the choice among readings, on one graph and one set of points in many layouts.
/// </summary>
public class ReadingTests
{
    private static readonly (int From, int To, int Weight)[] Edges = MakeEdges();

    // In a layout, {0} and {1} are the ends, {2} the weight, {3} the row from 1, and {4} a Unix time.
    [Theory]
    [InlineData("from;to;when\n", "{0};{1};01.03.2021 09:00", false)]
    [InlineData("", "{0},{1},2021-03-01 09:00:00", false)]
    [InlineData("Source Node\tTarget Node\tNote\n", "Mr {0}\tMr {1}\tmet, twice", false)]
    [InlineData("source,target,tags,weight\n", "n{0},n{1},a;b;c,{2}", true)]
    [InlineData("from to weight\n", "{3} {0} {1} {2}", true)]
    [InlineData("from to\n", "{0} {1} {2}", true)]
    [InlineData("\"V1\"\t\"V2\"\n", "\"{3}\"\t\"n{0}\"\t\"n{1}\"", false)]
    [InlineData("Unnamed: 0,a,b,c\n", "{3},n{0},n{1},{2}", true)]
    [InlineData(",0,1,2\n", "{3},{0},{1},{2}", true)]
    [InlineData("0,1\n", "n{0},n{1}", false)]
    [InlineData("V1,V2\n", "n{0},n{1}", false)]
    [InlineData("edge_id,u,v,w\n", "{3},{0},{1},{2}", true)]
    [InlineData("", "{3},n{0},n{1}", false)]
    [InlineData("", "{4} {0} {1}", false)]
    [InlineData("", "2021-03-01,n{0},n{1},{2}", true)]
    [InlineData("", "{0} {1} {4}000 {2}", true)]
    [InlineData("time,src_ip,dst_ip,count\n", "{4},10.0.0.{0},10.0.0.{1},{2}", true)]
    [InlineData("% from to time weight\n", "{0} {1} {4} {2}", true)]
    [InlineData("#node1\tnode2\tcombined_score\n", "n{0}\tn{1}\t{2}", true)]
    [InlineData("flow,destination,year,origin\n", "{2},n{1},2001,n{0}", true)]
    [InlineData("word1,word2\n", "w{0},w{1}", false)]
    [InlineData("", "n{0} pp n{1}", false)]
    [InlineData("", "#t{0} #t{1}", false)]
    [InlineData("source,target\n", "%{0}x,%{1}x", false)]
    [InlineData("", "({0}, 0) ({1}, 0) {{'weight': {2}}}", true)]
    [InlineData("", "{0},{1},{{'colour': 'red', 'weight': np.float64({2}.0)}}", true)]
    [InlineData("40 120\n", "{0} {1}", false)]
    [InlineData("40 120\n", "{0},{1},{2}", true)]
    [InlineData("40 40 120\n", "{0} {1} {2}", true)]
    [InlineData("40\n", "{0} {1}", false)]
    [InlineData("from to\n", "{0}.000e+00 {1}.000e+00", false)]
    public void Each_layout_of_an_edge_list_gives_the_graph(string header, string line, bool isWeighted)
    {
        ReadResult<double> result = Read(header + Lines(line));
        Assert.Equal((InputKind.Edges, 40, 240), (result.Kind, result.Matrix.Rows, result.Matrix.CountNonzeros()));
        Assert.Equal(2 * Edges.Sum(edge => isWeighted ? edge.Weight : 1), result.Matrix.Sum());
        Assert.Equal("", Doubts(result));
    }

    [Theory]
    [InlineData("", "{3} {0} {1}", "ambiguousColumns")]
    [InlineData("", "{0} {1} {4}", "ambiguousColumns")]
    [InlineData("", "{0} {1} 200{2}", "ambiguousColumns")]
    [InlineData("from,to,alpha,beta\n", "{0},{1},{2},7", "ambiguousColumns")]
    [InlineData("from,to,dist_km\n", "{0},{1},{2}", "possibleDistances")]
    [InlineData("store_id,brand_id\n", "{0},{1}", "possiblyTwoSided")]
    [InlineData("40 121\n", "{0} {1}", "ambiguousHeader")]
    [InlineData("a,b\n1,2\n#3,4\n#5,6\n", "{0},{1}", "kind skippedLines")]
    [InlineData("from,to\n1.0,2\n", "{0},{1}", "similarIds")]
    [InlineData("from,to\n\uD55C,\u1112\u1161\u11AB\n", "{0},{1}", "similarIds")]
    [InlineData("from,to\nNaN,2\n", "{0},{1}", "missingValues")]
    public void A_close_second_is_a_warning(string header, string line, string doubts) =>
        Assert.Equal(doubts, Doubts(Read(header + Lines(line))));

    // Here {0} is the row from 1, {1} its three coordinates, {2} its class, and {3} an id in no order.
    [Theory]
    [InlineData("sample_id,a,b,c\n", "{3},{1}", "Id")]
    [InlineData("No.,a,b,c\n", "{0},{1}", "RowNumber")]
    [InlineData("X,a,b,c\n", "{0},{1}", "RowNumber")]
    [InlineData("a,b,c\n", "r{0},{1}", "Id")]
    [InlineData("a,b,c,cellID,target\n", "{1},{3},{2}.0", "Id Label")]
    [InlineData("x1,x2,x3,y\n", "{1},{2}", "Label")]
    [InlineData("species,a,b,c\n", "s{2},{1}", "Label")]
    [InlineData("name,country,a,b,c\n", "n{0},c{2},{1}", "Id Text")]
    [InlineData("kind,site,a,b,c\n", "k{2},s{2},{1}", "Id Text")]
    [InlineData("timestamp,a,b,c,review\n", "160000{3},{1},it was as good as any other", "Time Text")]
    [InlineData("# id,a,b,c\n", "{3},{1}", "Id")]
    [InlineData("1990,2000,2010\n", "{1}", "")]
    [InlineData(",400.5,300.5,500\n", "{0},{1}", "RowNumber")]
    [InlineData("40 3\n", "{1}", "")]
    public void Ids_and_labels_are_no_coordinates(string header, string line, string others)
    {
        ReadResult<double> result = Read(header + Points(line));
        Assert.Equal((Show(Read(Points("{1}")).Matrix), ""), (Show(result.Matrix), Doubts(result)));
        Assert.Equal(others, string.Join(' ', result.Columns.Select(column => column.Role).Where(role =>
            role != ColumnRole.Coordinate)));
    }

    [Theory]
    [InlineData("", "{1},{2}")]
    [InlineData("", "{3},{1}")]
    [InlineData("", "10{0:00},{1}")]
    [InlineData("a,b,c,Type\n", "{1},{2}")]
    [InlineData("x,y,z,w\n", "{0},{1}")]
    public void A_column_that_may_be_no_coordinate_is_kept_with_a_warning(string header, string line)
    {
        ReadResult<double> result = Read(header + Points(line));
        Assert.Equal((4, "ambiguousColumns"), (result.Matrix.Columns, Doubts(result)));
    }

    [Fact]
    public void A_column_that_counts_only_the_sampled_rows_stays() =>
        Assert.Equal(3, Read(string.Concat(Enumerable.Range(0, 2000).Select(row => $"{row % 1000},{row}.5,0.{row}\n")))
            .Matrix.Columns);

    [Theory]
    [InlineData(",c,a,b\na,2,0,1\nb,3,1,0\nc,0,2,3\n")]
    [InlineData(",7,5,9\n5,2,0,1\n9,3,1,0\n7,0,2,3\n")]
    [InlineData(",X3,X1,X2\n1,2,0,1\n2,3,1,0\n3,0,2,3\n")]
    [InlineData(",id,class,group\nclass,2,0,1\ngroup,3,1,0\nid,0,2,3\n")]
    public void Columns_follow_the_names_of_the_rows(string text) =>
        Assert.Equal("0 1 2; 1 0 3; 2 3 0", Show(Read(text).Matrix));

    [Fact]
    public void Options_say_what_is_meant()
    {
        const string Text = "p:q:r:s\n1:2:3:4\n5:6:7:8\n9:2:0:4\n";
        var colons = new ReadOptions { Separator = ':' };
        Assert.Equal("1 3 4; 5 7 8; 9 0 4",
            Show(With(Text, colons with { Columns = ["P", "3-"], Kind = InputKind.Points }).Matrix));
        Assert.Equal("1 5 9; 4 8 4", Show(With(Text, colons with { SkipColumns = ["2-3"], Transpose = true }).Matrix));
        ReadResult<double> table = With(Text, colons with { IdColumn = "r", TruthColumn = "q" });
        Assert.Equal(("1 4; 5 8; 9 4", "3 7 0"), (Show(table.Matrix), string.Join(' ', table.RowNames!)));
        Assert.Equal([0, 1, 0], table.Truth!.Classes.ToArray());
        ReadResult<double> graph = With(
            Text, colons with { SourceColumn = "s", TargetColumn = "q", WeightColumn = "p" });
        Assert.Equal("0 10 0 0; 10 0 0 0; 0 0 0 5; 0 0 5 0", Show(graph.Matrix));
        Assert.Equal(["a", "b"], With("x,y\na,b\n", new() { HasHeader = true }).RowNames!);
        Assert.Equal(4, With("source,target\na,b\n", new() { HasHeader = false }).Matrix.Rows);
        Refused(() => With(Text, colons with { Columns = ["t"] }), "no column 't'", "'p', 'q'");
        Refused(() => With("a b\nb c\n", new() { TruthColumn = "2", Kind = InputKind.Edges }), "--truth FILE");
        Refused(() => With("%%MatrixMarket matrix coordinate real general\n1 1 0\n", colons),
            "--separator has no meaning");
    }

    [Theory]
    [InlineData(MissingValues.Drop, "1.5 2 3; 7 8 9", "0 3")]
    [InlineData(MissingValues.Zero, "1.5 2 3; 4 0 6; 0 5 0; 7 8 9", "0 1 2 3")]
    [InlineData(MissingValues.Mean, "1.5 2 3; 4 5 6; 4.166666666666667 5 6; 7 8 9", "0 1 2 3")]
    public void Missing_values_are_counted_and_can_be_mended(MissingValues rule, string matrix, string rows)
    {
        const string Text = "1.5,2,3\n4,NA,6\nnan,5,\n7,8,9\n";
        Refused(() => Read(Text), "line 2", "3 values are missing", "--missing drop");
        ReadResult<double> result = With(Text, new() { Missing = rule });
        Assert.Equal((matrix, rows),
            (Show(result.Matrix), string.Join(' ', Enumerable.Range(0, result.Matrix.Rows).Select(result.RowName))));
        using var folder = new Folder();
        KnownLabels labels = LabelFile.Read(folder.Write("labels", "a\nb\nb\nc\n"), result);
        Assert.Equal("c", labels.ClassNames[labels.Classes.Span[^1]]);
    }

    [Fact]
    public void Unnamed_ratings_are_doubted_as_one_graph() =>
        Assert.Equal("possiblyTwoSided", Doubts(Read(string.Concat(
        Enumerable.Range(0, 300).Select(row => $"{row / 10 + 1} {row * 7 % 23 + 1} {row % 5 + 1}\n")))));

    [Fact]
    public void Names_that_NetworkX_left_unquoted_are_refused() =>
        Refused(() => Read("Ann Lee E1 {}\nBo E1 {}\n"), "line 1", "delimiter");

    [Fact]
    public void A_row_of_totals_is_a_warning() => Assert.Equal(
        "ambiguousColumns", Doubts(Read(string.Concat(Enumerable.Repeat("0.5,1.25\n", 10)) + "5,12.5\n")));

    [Fact]
    public void NA_can_be_a_name() =>
        Assert.Equal(["NA", "ZA"], With("from,to\nNA,ZA\n", new() { Missing = MissingValues.Keep }).RowNames!);

    [Theory]
    [InlineData("% bip unweighted\n1 1\n1 2\n2 3\n", null)]
    [InlineData("doc,term,count\n1,1,1\n1,2,1\n2,3,1\n", InputKind.Counts)]
    [InlineData("a x\na y\nb z\n", InputKind.Bipartite)]
    public void Two_sides_make_a_rectangle(string text, InputKind? kind) =>
        Assert.Equal(("1 1 0; 0 0 1", InputKind.Counts), (Show(Read(text, kind).Matrix), Read(text, kind).Kind));

    [Fact]
    public void Distances_are_told_from_a_kernel_and_give_the_graph_of_their_points()
    {
        StoredMatrix<double> points = Read(Points("{1}")).Matrix;
        string Square(Func<int, int, double, double> entry) =>
            string.Concat(Enumerable.Range(0, 40).Select(row => string.Join(',',
            Enumerable.Range(0, 40).Select(column =>
                entry(row, column, Distance(row, column)).ToString(CultureInfo.InvariantCulture))) + "\n"));
        Assert.Equal("possibleDistances", Doubts(Read(Square((_, _, distance) => distance))));
        Assert.Equal("", Doubts(Read(Square((row, column, distance) => row == column ? 0 : 1 / (1 + distance)))));

        StoredMatrix<double> graph = Read(Square((row, column, distance) => column < row ? distance : 0),
            InputKind.Distances).Matrix;
        double[][] sorted = [.. Enumerable.Range(0, 40).Select(row =>
            Enumerable.Range(0, 40).Select(column => Distance(row, column)).Order().ToArray())];
        for (int cell = 0; cell < 1600; cell++)
        {
            (int row, int column, double distance) = (cell / 40, cell % 40, Distance(cell / 40, cell % 40));
            bool isNear = row != column && distance <= Math.Max(sorted[row][6], sorted[column][6]);
            Assert.Equal(isNear ? Math.Exp(-distance * distance / (sorted[row][7] * sorted[column][7]))
                : 0, graph[row, column], 1e-12);
        }

        double Distance(int one, int other) =>
            Math.Sqrt(Enumerable.Range(0, 3).Sum(axis => Math.Pow(points[one, axis] - points[other, axis], 2)));
    }

    [Fact]
    public void The_fast_path_for_names_agrees_with_the_general_parser()
    {
        var random = new Random(5);
        string[] ids = ["a", "b c", "007", "12", "a-rather-long-name", "another-long-name", "Zo\u00EB", " padded ",
            "x\"y", "NA", "(1, 2)"];
        string[][] rows = [.. Enumerable.Range(0, 6000).Select(_ => random.GetItems(ids, 2))];

        // A space before the last field stops the fast path at every line.
        string Text(string gap) => "source,target,note,weight\r\n" + string.Concat(rows.Select((row, line) =>
            $"{(line % 3 == 0 ? Quote(row[0]) : row[0])},{row[1]},\"p,q\",{gap}{line % 7}.5\r\n"));
        static string Quote(string id) => $"\"{id.Replace("\"", "\"\"")}\"";
        (ReadResult<double> fast, ReadResult<double> general) = (Read(Text("")), Read(Text(" ")));
        Assert.Equal(general.RowNames, fast.RowNames);
        Assert.Equal((10, Show(general.Matrix)), (fast.Matrix.Rows, Show(fast.Matrix)));
    }

    [Fact]
    public void Accents_come_apart_as_the_runtime_takes_them_apart()
    {
        Assert.SkipWhen("\u00E9".Normalize(NormalizationForm.FormD).Length == 1, "This runtime does not normalise.");
        string letters = "\u00E9\u01D6\u1EC7\u0390\u0439\u304C\uD55C\uAC00 plain";
        Assert.Equal(letters.Normalize(NormalizationForm.FormD), IO.Edges.Accents.Decompose(letters));
    }

    private static ReadResult<double> With(string text, ReadOptions options) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    private static string Doubts(ReadResult result) =>
        string.Join(' ', result.Warnings.Select(warning => warning.Code).Prepend(result.IsKindAmbiguous ? "kind" : ""))
            .Trim();

    private static string Lines(string layout) => string.Concat(Edges.Select((edge, row) => string.Format(
        CultureInfo.InvariantCulture, layout, edge.From, edge.To, edge.Weight, row + 1, 1_600_000_000 + 60 * row)
            + "\n"));

    private static string Points(string layout)
    {
        var random = new Random(2);
        return string.Concat(Enumerable.Range(0, 40).Select(row => string.Format(
            CultureInfo.InvariantCulture, layout, row + 1, $"{Value(row)},{Value(row + 1)},{Value(row + 2)}", row % 3,
                1000 + row * 37 % 101) + "\n"));

        string Value(int center) => (center % 3 * 3 + random.NextDouble()).ToString("F5", CultureInfo.InvariantCulture);
    }

    private static (int, int, int)[] MakeEdges()
    {
        var random = new Random(1);
        SortedSet<(int From, int To)> pairs = [.. Enumerable.Range(0, 39).Select(vertex => (vertex, vertex + 1))];
        while (pairs.Count < 120)
        {
            if ((random.Next(40), random.Next(40)) is var (one, other) && one < other)
                pairs.Add((one, other));
        }

        return [.. pairs.Select(pair => (pair.From, pair.To, random.Next(1, 10)))];
    }
}
