using CsCheck;

namespace SymNmf.Tests.Models;

public sealed class DocumentVoteTests
{
    [Fact]
    public void Memberships_are_those_of_plain_loops_over_neighbours_and_centroids() => Gen.Int[0, 999].Each(6, seed =>
    {
        const int Fitted = 100, Topics = 4, Neighbors = 15;
        List<double[]> counts = Cases.Documents(Fitted + 5, Topics, random => random.Next(12, 30), seed);
        counts[^1] = [.. counts[^2].Zip(counts[^3], (one, other) => one + other)];
        RowMajorMatrix<double> table = Cases.Table(counts[..Fitted]);
        ClusterResult<double> fit = Clusterer.ClusterDocuments(table, Topics);
        var model = ClusterModel.FromResult(fit, table);

        int[] holders =
            [.. Enumerable.Range(0, table.Columns).Select(term => counts[..Fitted].Count(row => row[term] > 0))];
        Dense weights = Dense.Build.Dense(counts.Count, table.Columns, (row, term) =>
            counts[row][term] == 0 || holders[term] is < 2 or > Fitted / 2 ? 0
            : (1 + Math.Log(counts[row][term])) * (1 + Math.Log((1.0 + Fitted) / (1 + holders[term]))));
        weights = weights.NormalizeRows(2);
        Dense known = weights.SubMatrix(0, Fitted, 0, table.Columns), shares = fit.Factor.ToDense().NormalizeRows(1);
        Dense members = Dense.Build.Dense(Topics, Fitted, (cluster, row) => fit.Labels[row] == cluster ? 1 : 0);
        for (int row = Fitted; row < counts.Count; row++)
        {
            var cosines = known * weights.Row(row);
            double last = cosines.OrderDescending().ElementAt(Neighbors - 1);
            var votes = (cosines.Map(cosine => cosine >= last ? cosine : 0) * shares).Normalize(1);
            var powers = ((members * known).NormalizeRows(2) * weights.Row(row)).PointwisePower(6).Normalize(1);
            double[] found = new double[Topics];
            model.Predict(counts[row], found);
            Assert.All(found.Zip((votes + 0.5 * powers) / 1.5), pair => Assert.Equal(pair.Second, pair.First, 1e-5));
        }
    });
}
