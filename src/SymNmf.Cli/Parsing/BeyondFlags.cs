namespace SymNmf.Cli.Parsing;

/// <summary>The options for what lies beyond the labels. They are promised like all <see cref="Flags"/>.</summary>
internal static class BeyondFlags
{
    public static readonly Flag Memberships = new(
        "--memberships", "FILE.csv", Verb.Cluster, "Also write every cluster of each vertex, with its share.");

    public static readonly Flag OverlapThreshold = new(
        "--overlap-threshold", "T", Verb.Cluster, "How strong a second membership must be, up to 1. Default 1/3.");

    public static readonly Flag Tree = new(
        "--tree", "FILE.csv", Verb.Cluster, "Also write how the clusters nest, as a SciPy linkage matrix.");

    public static readonly Flag Levels = new(
        "--levels", "FILE.csv", Verb.Cluster, "With -k auto, also write the labels at each natural level.");

    public static readonly Flag Stability = new(
        "--stability", "auto|yes|no", Verb.Cluster,
        "Whether to measure how stable the clusters are. auto does if that is cheap, or for --report.");

    public static readonly Flag Features = new(
        "--features", "FILE", Verb.Cluster, "Words or coordinates of the vertices, to cluster by beside their links.");

    public static readonly Flag FeatureKind = new(
        "--feature-kind", "auto|counts|points", Verb.Cluster, "What the features are.");

    public static readonly Flag FeatureWeight = new(
        "--feature-weight", "W", Verb.Cluster,
        "The features' share, 0 to 1. Default 0.5, or less if the links disagree.");

    public static readonly Flag FeatureMethod = new(
        "--feature-method", "auto|graph|joint", Verb.Cluster,
        "Add the features as a graph (auto), or factor both jointly.");

    /// <summary>In the order of the help.</summary>
    public static readonly IReadOnlyList<Flag> All = new[]
    {
        Memberships, OverlapThreshold, Tree, Levels, Stability, Features, FeatureKind, FeatureWeight, FeatureMethod,
    };

    public static BeyondSettings Read(Arguments given) => new()
    {
        MembershipsPath = given.Text(Memberships),
        OverlapThreshold = given.Share(OverlapThreshold),
        TreePath = given.Text(Tree),
        LevelsPath = given.Text(Levels),
        MeasuresStability = given.Choice(Stability) switch { "yes" => true, "no" => false, _ => null },
        FeaturesPath = given.Text(Features),
        Features = new()
        {
            Kind = SettingsReader.Word<FeatureKind>(given.Choice(FeatureKind)) ?? default,
            Method = SettingsReader.Word<FeatureMethod>(given.Choice(FeatureMethod)) ?? default,
            Weight = given.Number(FeatureWeight),
        },
        IsDistributed = given.Has(Flags.Mpi),
    };

    /// <summary>Refuses what cannot be combined, before anything is read.</summary>
    public static void Check(Settings settings, Arguments given)
    {
        if (Fault(settings, given) is { } fault)
            throw ToolException.Usage(fault);
        try
        {
            if (given.Has(Features))
                settings.Beyond.Features.Validate(Running.GraphBuilder.Options(settings, null));
        }
        catch (ArgumentException error)
        {
            throw ToolException.Usage($"{Features}: {error.Message}");
        }
    }

    private static string? Fault(Settings settings, Arguments given)
    {
        BeyondSettings beyond = settings.Beyond;
        Flag? local = beyond.MeasuresStability == true
            ? Stability
            : Array.Find([Memberships, Tree, Levels, Features], given.Has);
        if (beyond.IsDistributed && local is not null)
            return $"{local} needs the whole graph in one process, so it cannot go with --mpi.";
        if (!given.Has(Features) && Array.Find([FeatureKind, FeatureWeight, FeatureMethod], given.Has) is { } idle)
            return $"{idle} has no effect without {Features} FILE.";
        foreach (Flag output in (Flag[])[Memberships, Tree, Levels])
        {
            string? extension = Path.GetExtension(given.Text(output))?.ToUpperInvariant();
            if (extension is ".NPY" or ".NPZ" or ".MAT" or ".MTX" or ".GZ")
                return $"{output} is '{given.Text(output)}', but it is written as plain CSV. Name a .csv file.";
        }

        return beyond switch
        {
            { OverlapThreshold: not null, MembershipsPath: null }
                when beyond.IsDistributed || (settings.ReportPath is null && settings.TruthPath is null) =>
                $"{OverlapThreshold} has no effect without {Memberships}, --report or --truth, or under --mpi.",
            { LevelsPath: not null } when given.Text(Flags.Rank) != "auto" =>
                $"{Levels} has no effect without -k auto.",
            { LevelsPath: not null } when settings.NamesMethod =>
                $"{Levels} is for the default method. Leave out --update, --sketch and --init.",
            { Features.Weight: > 1 } => $"{FeatureWeight} is '{given.Text(FeatureWeight)}', and must be from 0 to 1.",
            { FeaturesPath: Settings.StandardStream } =>
                $"Only INPUT can be - for standard input. Give {Features} a file.",
            { FeaturesPath: not null } when settings.StartPath is not null =>
                $"{Features} finds its own start, so it cannot go with --init FILE.",
            _ => null,
        };
    }
}
