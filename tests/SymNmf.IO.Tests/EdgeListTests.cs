using System.Globalization;
using CsCheck;

namespace SymNmf.IO.Tests;

public class EdgeListTests
{
    [Theory]
    [InlineData("7 8\n0 1\n", "0|1|7|8")]
    [InlineData("99999999999999999999999 5\n4294967296 10\n300000000 5\n", "5|10|300000000|4294967296|99999999999999999999999")]
    [InlineData("007 7\na#1 =1+1\n<b>x 7\n", "7|007|a#1|=1+1|<b>x")]
    [InlineData("Team 1,Team 2\nTeam 2,\"Doe, \"\"J\"\"\"\n", "Team 1|Team 2|Doe, \"J\"")]
    [InlineData("New York,5\nSan Juan,5\n", "5|New York|San Juan")]
    [InlineData("node1 node2\nnode2 node3\n", "node1|node2|node3")]
    [InlineData("source,target\n\"a\nb\",c\n", "a\nb|c")]
    public void Ids_come_back_as_typed(string text, string ids) => Assert.Equal(ids.Split('|'), Read(text).RowNames!);

    [Theory]
    [InlineData("1 2\n2 1\n1 2\n3 3\n")]
    [InlineData("# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n3\t3\n2\t1")]
    [InlineData("id_1,id_2\n1,2\n3,3\n")]
    [InlineData("id_2;id_1;\r2;1;\r;;\r3;3;\r")]
    [InlineData("sep=|\nu|v\n1|2\n3|3\n")]
    [InlineData("Friends, 2024\n\nFrom,To,Time\n1,2,99\nFrom,To,Time\n3,3,98\n")]
    [InlineData("% sym unweighted\n% 2 3 3\n1 2 1 1200000\n3 3 1 1300000\n")]
    [InlineData("1 2 {}\n3 3 {}\n")]
    [InlineData(" 1  2 # first\n 3  3 \n")]
    public void An_unweighted_edge_counts_once(string text)
    {
        ReadResult<double> result = Read(text);
        Assert.Equal(("0 1 0; 1 0 0; 0 0 1", InputKind.Edges), (Show(result.Matrix), result.Kind));
        Assert.True(((CsrMatrix<double>)result.Matrix).IsPattern);
    }

    [Theory]
    [InlineData("a b 1\nb a 2\na b 1.5\nc b -4\n")]
    [InlineData("a b 2,5\nb c -4,0\n")]
    [InlineData("a;b;2,5\nb;c;\u22124\n")]
    [InlineData("who,whom,how much\na,b,2.5\nb,c,-4\n")]
    [InlineData("Id,Weight,Source,Target,Type,Label\n1,\"2,5\",a,b,Directed,\"x, y\"\n2,-4,b,c,Directed,\n")]
    [InlineData("a b {'weight': 2.5}\nb c {'colour': 'red', 'weight': -4}\n")]
    public void Repeats_add_up_and_the_larger_direction_wins(string text) => Assert.Equal("0 2.5 0; 2.5 0 -4; 0 -4 0", Show(Read(text).Matrix));

    [Theory]
    [InlineData("1 2\n2 3\n3", "line 3", "two ends")]
    [InlineData("1 2\n2 3\n3 4 5\n", "line 3", "3 fields")]
    [InlineData("1 2 1\n2 3 1\n3 4\n4 5 1\n", "line 3", "missing")]
    [InlineData("a b 1\nb c inf\n", "line 2", "infinite")]
    [InlineData("a\tb\t1,234\nb\tc\t2\n", "line 1", "decimal mark")]
    [InlineData("a,b\n\"c,d\ne,f\n", "line 2", "quotation")]
    [InlineData("source,target\n", "no edges", "input")]
    [InlineData("0 1\n1 2\n", "--as edges", "--as matrix")]
    [InlineData("height,mass\n170,60\n180,80\n160,55\n", "--as edges", "--as points")]
    public void A_fault_or_a_doubt_is_refused(string text, string place, string cause) => Refused(() => Read(text), place, cause);

    [Theory]
    [InlineData("1 2\n2 3\n3 n/a\n", "'n/a'")]
    [InlineData("Anna,Bob\nanna,Carl\n", "'anna'")]
    [InlineData("Zo\u00E9,Bob\nZoe\u0301,Carl\n", "nearly alike")]
    [InlineData("a,b\n#c,d\ne,f\n", "Line 2")]
    public void A_likely_slip_is_noted(string text, string note) => Assert.Contains(note, string.Concat(Read(text).Notes), StringComparison.Ordinal);

    [Fact]
    public void The_given_kind_settles_a_doubt()
    {
        Assert.Equal("0 1 0; 1 0 1; 0 1 0", Show(Read("0 1\n1 2\n", InputKind.Edges).Matrix));
        Assert.Equal("0 1; 1 2", Show(Read("0 1\n1 2\n", InputKind.Matrix).Matrix));
    }

    [Fact]
    public void Random_lists_match_a_dictionary() =>
        Gen.Select(Gen.Int, Gen.Int[2, 400], Gen.Int[5, 9000], Gen.Bool).Each(40, CheckRandomList);

    [Fact]
    public void A_list_long_enough_for_several_threads_matches_a_dictionary() => CheckRandomList(1, 700, 2_200_000, weighted: true);

    private static void CheckRandomList(int seed, int vertices, int edges, bool weighted)
    {
        var random = new Random(seed);
        long[] ids = [.. Enumerable.Range(0, vertices).Select(_ => random.NextInt64(1L << random.Next(3, edges > 100_000 ? 14 : 62)))];
        string separator = " \t,;"[random.Next(4)].ToString(), end = random.GetItems(["\n", "\r\n", "\r"], 1)[0];
        var text = new StringBuilder();
        Dictionary<(long From, long To), double> totals = [];
        for (int edge = 0; edge < edges; edge++)
        {
            (long from, long to, double weight) = (ids[random.Next(vertices)], ids[random.Next(vertices)], random.Next(1, 40) / 8.0);
            text.Append(from).Append(separator).Append(to).Append(weighted ? separator + weight.ToString(CultureInfo.InvariantCulture) : "").Append(end);
            totals[(from, to)] = weighted ? totals.GetValueOrDefault((from, to)) + weight : 1;
        }

        ReadResult<double> result = Read(text.ToString());
        long[] order = [.. totals.Keys.SelectMany(edge => new[] { edge.From, edge.To }).Distinct().Order()];
        Assert.Equal(order, result.RowNames!.Select(long.Parse));
        Assert.True(((CsrMatrix<double>)result.Matrix).IsSorted);
        double[] expected = [.. from row in order from column in order select Math.Max(totals.GetValueOrDefault((row, column)), totals.GetValueOrDefault((column, row)))];
        Assert.True(expected.SequenceEqual(Enumerable.Range(0, expected.Length).Select(at => result.Matrix[at / order.Length, at % order.Length])));
    }
}
