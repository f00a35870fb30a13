namespace SymNmf.IO.Tests;

/// <summary>Known groups that overlap.</summary>
public sealed class GroupTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("symnmf-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData("0 1 2 3 4\n3 4 5 6 7\n")]
    [InlineData("circle0\t0\t1\t2\t3\t4\ncircle1\t3\t4\t5\t6\t7\n")]
    [InlineData("[[0, 1, 2, 3, 4], [3, 4, 5, 6, 7]]")]
    [InlineData("id,group\n0,a\n1,a\n2,a\n3,a\n3,b\n3,b\n4,b\n4,a\n5,b\n6,b\n7,b\n")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n9 2 10\n"
        + "1 1\n2 1\n3 1\n4 1\n5 1\n4 2\n5 2\n6 2\n7 2\n8 2\n")]
    public void Every_form_gives_the_same_groups_and_none_passes_for_a_partition(string text)
    {
        (string graph, string labels) = (Path.Join(folder, "ring.edges"), Path.Join(folder, "groups.txt"));
        File.WriteAllLines(graph, Enumerable.Range(0, 9).Select(vertex => $"{vertex} {(vertex + 1) % 9}"));
        File.WriteAllText(labels, text);
        using ReadResult<double> input = MatrixFile.Read(graph);
        KnownLabels truth = LabelFile.ReadGroups(labels, input);

        Assert.True(truth.IsOverlapping);
        CsrMatrix<double> members = truth.Groups.Transpose();
        Assert.Equal(2, members.Rows);
        Assert.Equal([0, 1, 2, 3, 4], members.RowColumns(0).ToArray());
        Assert.Equal([3, 4, 5, 6, 7], members.RowColumns(1).ToArray());
        Assert.Throws<MatrixFileException>(() => LabelFile.Read(labels, input));
    }
}
