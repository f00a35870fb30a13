namespace SymNmf.Perf.Compare.Rows;

/// <summary>The paper's sparse experiment, on the planted graph.</summary>
internal static class PlantedRows
{
    public static Row[] All =>
    [
        Iteration("hals", SketchMethod.None, 10),
        Iteration("lvs-hals", SketchMethod.Lvs, 8),
        new("planted-breakdown", "Planted graph, n = 200,000: where the time of an iteration goes.", Breakdown),
        new("planted-solve", "Planted graph, n = 200,000: the default solve against spectral clustering.", AgainstSpectral),
        new("planted-solve-hals", "Planted graph, n = 200,000: the default solve against MATLAB-language HALS under the same stopping rule.", AgainstHals),
        new("planted-default", "Planted graph, n = 200,000: the default solve against our exact HALS from a random start.", Default),
        new("planted-rank", "Planted graph, n = 200,000: the rank that -k auto finds.", Rank),
        new("million-lvs-iteration", "Planted graph, n = 10⁶, one iteration: sampled against exact.", Million),
    ];

    private static int Vertices(Setting setting) => setting.Pick(200_000, 10_000);

    private static Problem<double> Graph(Setting setting) => setting.Graph(Vertices(setting));

    private static Row Iteration(string method, SketchMethod sketch, double goal) => new($"planted-{method}-iteration", $"Planted graph, n = 200,000, one iteration of {method}.", (setting, row) =>
    {
        SymNmfOptions options = setting.Options.Fixed(8, UpdateRule.Hals, sketch);
        Sample?[] times = row.Race(setting.Rounds(7), Ours.Iteration($"SymNmf {method}", Graph(setting), options), Peers.Matlab(setting, method, Graph(setting), options));
        string what = $"Speed-up over {Interpreter.Matlab(setting).Name}";

        // The two sides draw different samples, and after a few sampled iterations quality is noise.
        if (sketch == SketchMethod.Lvs)
            row.Faster(what, times[0], times[1], goal);
        else
            row.FasterAtSameWork(what, times[0], times[1], goal);
    });

    private static void Breakdown(Setting setting, RowResult row)
    {
        Sample?[] times = row.Race(
            setting.Rounds(3),
            Method("HALS", UpdateRule.Hals, SketchMethod.None),
            Method("BPP", UpdateRule.Bpp, SketchMethod.None),
            Method("LvS-HALS", UpdateRule.Hals, SketchMethod.Lvs),
            Method("LvS-BPP", UpdateRule.Bpp, SketchMethod.Lvs));
        row.AtMost("BPP's time over HALS's", times[1]!.Seconds / times[0]!.Seconds, 2);

        Contender Method(string name, UpdateRule update, SketchMethod sketch) => Ours.Iteration(name, Graph(setting), setting.Options.Fixed(20, update, sketch));
    }

    private static void AgainstSpectral(Setting setting, RowResult row)
    {
        Problem<double> problem = Graph(setting);
        Sample?[] times = row.Race(
            setting.Rounds(3),
            Ours.Solve("SymNmf", problem, setting.Options),
            Peers.Clustering(setting, "scikit-learn", "spectral-clustering", problem, () => setting.Export("adjacency", () => PlantedGraph.Create<double>(Vertices(setting)).Matrix)),
            Peers.Clustering(setting, "eigsh + k-means", "eigsh-kmeans", problem, () => Peers.Export(setting, problem)));
        row.FasterAndAsGood("Speed-up over scikit-learn", times[0], times[1], 8);
        row.FasterAndAsGood("Speed-up over eigsh + k-means", times[0], times[2], 2);
    }

    private static void AgainstHals(Setting setting, RowResult row)
    {
        // The paper's rule would stop the baseline before it had found any cluster.
        Contender peer = Peers.Matlab(setting, "hals", Graph(setting), setting.Options);
        Sample?[] times = row.Race(setting.Rounds(3), Ours.Solve("SymNmf", Graph(setting), setting.Options), peer);
        row.FasterAndAsGood($"Speed-up over {peer.Name}", times[0], times[1], 15);
    }

    private static void Default(Setting setting, RowResult row)
    {
        SymNmfOptions exact = setting.Options with { Update = UpdateRule.Hals, Sketch = SketchMethod.None };
        Sample?[] times = row.Race(setting.Rounds(), Ours.Solve("Default", Graph(setting), setting.Options), Ours.Solve("Exact HALS", Graph(setting), exact));
        row.AtLeast("Lowest ARI of any seed", times[0]!.Rounds!.Min(round => round.Ari), 0.995);
        row.AtMost("Time over exact HALS's", times[0]!.Seconds / times[1]!.Seconds, 0.6);
    }

    private static void Rank(Setting setting, RowResult row)
    {
        SymmetricOperator<double> x = Graph(setting).X;
        RankSuggestion found = null!;
        row.Race(1, Contender.Timed("SuggestRank", () => found = SymmetricNmf.SuggestRank(x, options: setting.Options)));
        row.Judge("Suggested rank", found.Rank, $"= {PlantedGraph.Blocks}", found.Rank == PlantedGraph.Blocks);
        row.Notes.Add(found.HasClearGap ? "The gap is clear." : "The gap is not clear.");
    }

    private static void Million(Setting setting, RowResult row)
    {
        Problem<double> problem = setting.Graph(setting.Pick(1_000_000, 20_000));
        Sample?[] times = row.Race(
            setting.Rounds(7),
            Ours.Iteration("LvS-HALS", problem, setting.Options.Fixed(8, UpdateRule.Hals, SketchMethod.Lvs)),
            Ours.Iteration("HALS", problem, setting.Options.Fixed(8)));
        row.Faster("Speed-up over exact HALS", times[0], times[1], 3.5);
    }
}
