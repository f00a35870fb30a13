namespace SymNmf.Tests.Partitions;

[Trait("Category", Machines.Simd)]
public sealed class ClusterAssignmentTests
{
    [Fact]
    public void Each_row_goes_to_its_first_largest_entry_at_every_rank()
    {
        for (int rank = 1; rank <= 35; rank++)
        {
            Dense h = (Matrices.Uniform(75, rank, rank, low: -3) * 4).PointwiseMaximum(0).PointwiseRound();
            int[] expected = [.. h.EnumerateRows().Select(row => row.Maximum() > 0 ? row.MaximumIndex() : -1)], columns = new int[75];
            ClusterAssignment.FindColumns(h.ToRowMajor<float>().AsMatrixSpan(), columns);
            Assert.Equal(expected, columns);

            ClusterAssignment clusters = ClusterAssignment.FromFactor(h.ToRowMajor<double>().AsMatrixSpan());
            Assert.Equal(expected, clusters.Labels.Select(label => label < 0 ? -1 : clusters.Columns[label]));
            Assert.Equal(h.EnumerateRows().Select(row => row.Maximum()), clusters.Strengths);
            Assert.Equal(expected.Where(column => column >= 0).Order().CountBy(column => column).Select(pair => pair.Value), clusters.Sizes);
        }
    }
}
