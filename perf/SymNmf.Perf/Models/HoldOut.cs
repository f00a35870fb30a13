using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Perf.Models;

/// <summary>A fit on four fifths of a data set. The edges of a held-out vertex are those to the fitted ones.</summary>
/// <param name="FitAri">The ARI of the fitted items.</param>
/// <param name="UnseenAri">The ARI of the predictions for the others, with −1 as one more cluster.</param>
/// <param name="Unlabelled">The share of those that got −1.</param>
/// <param name="Recalled">The share of the fitted items that are predicted their own label.</param>
internal sealed record HoldOut(double FitAri, double UnseenAri, double Unlabelled, double Recalled)
{
    public static HoldOut Run(StoredMatrix<double> all, int[] truth, string kind, int clusters, int seed)
    {
        int[] order = [.. Enumerable.Range(0, all.Rows)];
        new Random(seed).Shuffle(order);
        int[] unseen = order[..(all.Rows / 5)], seen = [.. order[unseen.Length..].Order()];
        int[]? columns = kind == "graph" ? seen : null;
        StoredMatrix<double> fitted = Take(all, seen, columns);
        var options = new ClusterOptions { Solver = new() { Seed = seed } };
        ClusterModel model = kind switch
        {
            "graph" => ClusterModel.FitGraph(fitted.AsSymmetric(), clusters, options),
            "points" => ClusterModel.FitPoints(fitted, clusters, options),
            _ => ClusterModel.FitDocuments(fitted, clusters, options),
        };
        int[] predicted = model.Predict(Take(all, unseen, columns));
        return new(
            ClusterMeasures.AdjustedRandIndex([.. model.Labels], Array.ConvertAll(seen, item => truth[item])),
            ClusterMeasures.AdjustedRandIndex(predicted, Array.ConvertAll(unseen, item => truth[item])),
            predicted.Average(label => label < 0 ? 1 : 0),
            model.Predict(fitted).Zip(model.Labels).Average(pair => pair.First == pair.Second ? 1 : 0));
    }

    private static StoredMatrix<double> Take(StoredMatrix<double> all, int[] rows, int[]? columns)
    {
        using var job = new Job<double>(new(), default);
        StoredMatrix<double> taken = TableRows<double>.Copy(job.Compute(), all, rows);
        return columns is null
            ? taken
            : ((CsrMatrix<double>)Take(((CsrMatrix<double>)taken).Transpose(), columns, null)).Transpose();
    }
}
