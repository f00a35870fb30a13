namespace SymNmf.Perf.Quality;

/// <summary>What <c>suite --stability</c> prints: whether stable clusters are purer than unstable ones.</summary>
internal static class StabilityTable
{
    // Under this, the library calls a stability low.
    private const double StableFrom = 0.5;

    public static void Print(List<LabelledSet> sets, int seeds)
    {
        Console.WriteLine(
            "| Sets | k | Stability | Purity if stable (clusters) | If unstable | The stabler half is purer |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (IGrouping<string, LabelledSet> group in sets.GroupBy(set => set.Group))
        {
            foreach (bool isGiven in (bool[])[true, false])
            {
                Run[][] runs =
                [
                    .. group.Select(set => Enumerable.Range(0, seeds)
                        .Select(seed => Measure(set, isGiven, seed)).OfType<Run>().ToArray()),
                ];
                Console.WriteLine($"| {group.Key} | {(isGiven ? "given" : "chosen")} | {Cells(runs)} |");
            }
        }
    }

    private static string Cells(Run[][] sets)
    {
        Run[] runs = [.. sets.SelectMany(set => set)];
        ILookup<bool, double> purities = runs.SelectMany(run => run.Clusters)
            .ToLookup(cluster => cluster.Stability >= StableFrom, cluster => cluster.Purity);
        double[] leads = [.. sets.Select(set => set.Average(LeadOfStablerHalf)).OfType<double>()];
        return $"{runs.Average(run => (double?)run.Overall):F2} | {Mean(purities[true])} | {Mean(purities[false])} | "
            + $"on {leads.Count(lead => lead > 0)} of {leads.Length} sets";
    }

    private static string Mean(IEnumerable<double> purities) =>
        purities.Any() ? $"{purities.Average():F3} ({purities.Count()})" : "";

    /// <summary>Null if all are equally stable. Ties are never parted, since their order means nothing.</summary>
    private static double? LeadOfStablerHalf(Run run)
    {
        Cluster[] sorted = [.. run.Clusters.OrderBy(cluster => cluster.Stability)];
        int cut = Enumerable.Range(1, sorted.Length - 1)
            .Where(place => sorted[place].Stability > sorted[place - 1].Stability)
            .OrderBy(place => Math.Abs(2 * place - sorted.Length))
            .FirstOrDefault();
        return cut == 0
            ? null
            : sorted[cut..].Average(cluster => cluster.Purity) - sorted[..cut].Average(cluster => cluster.Purity);
    }

    private static Run? Measure(LabelledSet set, bool isGiven, int seed)
    {
        ClusterResult<double> result =
            set.Cluster(isGiven ? set.Clusters : null, new() { Solver = new() { Seed = seed } });
        if (result.MeasureStability() is not { } stability)
            return null;
        IEnumerable<Cluster> clusters = result.Labels.Zip(set.Truth)
            .Where(item => item.First >= 0)
            .GroupBy(item => item.First, item => item.Second)
            .Select(members => new Cluster(
                stability.Clusters[members.Key],
                (double)members.CountBy(known => known).Max(count => count.Value) / members.Count()));
        return new(stability.Overall, [.. clusters]);
    }

    private sealed record Run(double Overall, Cluster[] Clusters);

    /// <summary>Purity is the share of the members that are in their commonest class.</summary>
    private readonly record struct Cluster(double Stability, double Purity);
}
