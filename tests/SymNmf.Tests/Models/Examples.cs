namespace SymNmf.Tests.Models;

/// <summary>A small fitted model of each kind, and what it was fitted on.</summary>
internal static class Examples
{
    public static readonly string[][] Topics =
    [
        ["wheat", "harvest", "grain", "farm", "tractor", "barley", "silo", "acre"],
        ["goal", "striker", "league", "match", "referee", "keeper", "penalty", "coach"],
        ["bank", "loan", "interest", "credit", "bond", "deposit", "yield", "broker"],
    ];

    public static (List<double[]> Points, int[] Truth) Blobs(int seed) => Cases.Blobs([60, 40, 50], 4, seed);

    /// <summary>Text t is on topic t mod 3.</summary>
    public static string[] Texts(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count)
            .Select(text => $"The {string.Join(" and ", random.GetItems(Topics[text % 3], 6))}.")];
    }

    /// <summary>Vertex "v7" is in group 7 mod 3.</summary>
    public static List<(string, string)> Edges() =>
        Cases.PlantedEdges(90, 3, 12, 0.1, new(1)).ConvertAll(edge => ($"v{edge.Item1}", $"v{edge.Item2}"));

    public static ClusterModel Fit(ModelKind kind) => kind switch
    {
        ModelKind.Graph => ClusterModel.FitGraph(Edges(), 3),
        ModelKind.Points => ClusterModel.FitPoints(Blobs(1).Points, 3),
        _ => ClusterModel.FitDocuments(Texts(60, 1), 3),
    };

    /// <summary>Predicts a new item of a group.</summary>
    public static int Predict(ClusterModel model, int group, Span<double> memberships = default) => model.Kind switch
    {
        ModelKind.Graph => model.PredictVertex([($"v{group}", 1), ($"v{group + 3}", 2), ("stranger", 9)], memberships),
        ModelKind.Points => model.Predict<double>([12 * (group % 2) + 0.3, 12 * (group / 2), -0.4, 0.1], memberships),
        _ => model.Predict($"{Topics[group][0].ToUpperInvariant()}, {Topics[group][1]} or a zebra?", memberships),
    };

    /// <summary>The label that the fit gave to a group.</summary>
    public static int Label(ClusterModel model, int group) => model.Labels[model.Kind switch
    {
        ModelKind.Graph => model.IndexOf($"v{group}"),
        ModelKind.Points => 65 * group,
        _ => group,
    }];

    public static byte[] Bytes(this ClusterModel model)
    {
        using var stream = new MemoryStream();
        model.Save(stream);
        return stream.ToArray();
    }
}
