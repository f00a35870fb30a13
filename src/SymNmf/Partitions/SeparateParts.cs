namespace SymNmf.Partitions;

/// <summary>
/// Counts the well-separated parts of a graph of nearest neighbours. Modularity cannot: it cuts one large round
/// cloud into many patches. A part is separate if it is far harder to cut in two than to cut out.
/// </summary>
internal static class SeparateParts
{
    /// <summary>The number of parts, or 0 or 1 if the graph does not fall apart. If interrupted, it is 0.</summary>
    public static int Count(Executor executor, in LinkGraph graph, Tuning tuning, RandomKey key)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        LinkGraph leaves =
            new CommunitySearch(executor, new(0, tuning), key).Ascend(graph, arena.Take<int>(graph.Count));
        if (executor.IsInterrupted)
            return 0;
        Buffer<Part> parts = arena.Take<Part>(leaves.Count);
        for (int leaf = 0; leaf < leaves.Count; leaf++)
            parts[leaf] = new Part(leaves.Volumes[leaf], leaves.Cut(leaf), tuning.LeafCohesion, 0, 0, 0).Judged(tuning);

        var linkage = new Linkage(executor, leaves, default);
        linkage.MergeLinked(1);
        linkage.MergeSmallest(1);
        if (executor.IsInterrupted)
            return 0;
        Part whole = parts[0];
        foreach (Merger merger in linkage.Mergers)
        {
            whole = Part.Join(parts[merger.Survivor], parts[merger.Absorbed], merger.Weight, tuning);
            parts[merger.Survivor] = whole;
        }

        return whole.Even >= tuning.Coverage * whole.Volume ? whole.Parts : 0;
    }

    /// <param name="Volume">Its volume.</param>
    /// <param name="Cut">The weight that leaves it.</param>
    /// <param name="Cohesion">The least, over the mergers that made it, of weight over the smaller volume.</param>
    /// <param name="Parts">The separate parts within it.</param>
    /// <param name="Covered">Their volume.</param>
    /// <param name="Even">That of those that are not mixed.</param>
    private readonly record struct Part(
        double Volume, double Cut, double Cohesion, int Parts, double Covered, double Even)
    {
        public static Part Join(Part a, Part b, double weight, Tuning tuning)
        {
            if (a.Volume == 0 || b.Volume == 0)
                return a.Volume == 0 ? b : a;
            double cohesion = Math.Min(weight / Math.Min(a.Volume, b.Volume), Math.Min(a.Cohesion, b.Cohesion));
            double cut = Math.Max(a.Cut + b.Cut - 2 * weight, 0);
            int parts = a.Parts + b.Parts;
            return new Part(a.Volume + b.Volume, cut, cohesion, parts, a.Covered + b.Covered, a.Even + b.Even)
                .Judged(tuning);
        }

        public Part Judged(Tuning tuning) =>
            Covered >= tuning.Coverage * Volume || tuning.Contrast * Cut >= Cohesion * Volume
            ? this
            : this with { Parts = 1, Covered = Volume, Even = Covered < tuning.SmallShare * Volume ? Volume : 0 };
    }
}
