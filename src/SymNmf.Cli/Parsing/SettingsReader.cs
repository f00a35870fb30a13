namespace SymNmf.Cli.Parsing;

/// <summary>Turns flags into the library's options.</summary>
internal static class SettingsReader
{
    public static Settings Read(Arguments given)
    {
        string? start = given.Text(Flags.Init);
        StartMethod? method = start switch
        {
            "auto" => StartMethod.Auto,
            "multilevel" => StartMethod.Multilevel,
            "spectral" => StartMethod.Spectral,
            "random" => StartMethod.Random,
            _ => null,
        };
        var settings = new Settings
        {
            Verb = given.Verb,
            Typed = given.Typed,
            Input = given.Input,
            Read = ReadFlags.Read(given) with
            {
                TakesNarrowPoints = (given.Verb & Verb.Building) != 0 && !given.Has(Flags.Mpi),
            },
            Graph = ReadGraph(given),
            Solver = ReadSolver(given) with { Start = method ?? StartMethod.Auto },
            Beyond = BeyondFlags.Read(given),
            IsSinglePrecision = given.Choice(Flags.Precision) == "single",
            Rank = given.Whole(Flags.Rank, 1, otherWord: "auto"),
            MaxRank = given.Whole(Flags.MaxRank, 2),
            StartPath = method is null ? start : null,
            IsAnchored = given.Has(Flags.Anchor),
            TruthPath = given.Text(Flags.Truth),
            TermsPath = given.Text(Flags.Terms),
            ModelPath = given.Model ?? given.Text(Flags.Model),
            OutputPath = given.Text(Flags.Output) ?? DefaultOutput(given),
            FactorPath = given.Text(Flags.Factor),
            ReportPath = given.Text(Flags.Report),
            CheckpointPath = given.Text(Flags.Checkpoint),
            CheckpointInterval = given.Seconds(Flags.CheckpointInterval) ?? TimeSpan.FromMinutes(1),
            PrintsJson = given.Has(Flags.Json),
            PrintsHistory = given.Has(Flags.History),
            IsQuiet = given.Has(Flags.Quiet),
        };
        UsageRules.Check(settings, given);
        BeyondFlags.Check(settings, given);
        PathRules.Check(settings);
        return !given.Has(Flags.Precision) && PrecisionChoice.IsSingle(settings)
            ? settings with { IsSinglePrecision = true }
            : settings;
    }

    private static string? DefaultOutput(Arguments given)
    {
        if (given.Verb != Verb.Nmf)
            return given.Has(Flags.Json) || (given.Verb & Flags.Output.Verbs) == 0 ? null : Settings.StandardStream;
        string name = given.Input == Settings.StandardStream ? "nmf" : Path.GetFileName(given.Input);
        return Path.ChangeExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name, ".mtx");
    }

    private static GraphSettings ReadGraph(Arguments given) => new()
    {
        Symmetrize = Word<Symmetrization>(given.Choice(Flags.Symmetrize)),
        Normalize = given.Choice(Flags.Normalize) switch { "ncut" => true, "none" => false, _ => given.Verb == Verb.Factor ? false : null },
        Regularization = given.Number(Flags.Regularize),
        Similarity = given.Choice(Flags.Similarity) is { } word ? SimilarityWords.Parse(word) : null,
        Search = Word<NeighborSearch>(given.Choice(Flags.Search)),
        Standardize = given.Has(Flags.Standardize) ? true : given.Has(Flags.NoStandardize) ? false : null,
        Neighbors = given.Whole(Flags.Neighbors, 1),
        MinDocuments = given.Whole(Flags.MinDocuments, 1),
        MaxDocumentFraction = given.Share(Flags.MaxDocumentFraction),
    };

    private static SymNmfOptions ReadSolver(Arguments given)
    {
        var defaults = new SymNmfOptions();
        return new()
        {
            Update = Word<UpdateRule>(given.Choice(Flags.Update)) ?? default,
            Sketch = Word<SketchMethod>(given.Choice(Flags.Sketch)) ?? default,
            Refine = !given.Has(Flags.NoRefine),
            Stop = Word<StopRule>(given.Choice(Flags.Stop)) ?? default,
            Tolerance = given.Number(Flags.Tolerance) ?? defaults.Tolerance,
            MaxIterations = given.Whole(Flags.MaxIterations, 0) ?? defaults.MaxIterations,
            TimeLimit = given.Seconds(Flags.TimeLimit),
            Restarts = given.Whole(Flags.Restarts, 1) ?? defaults.Restarts,
            Seed = given.Long(Flags.Seed) ?? defaults.Seed,
            Alpha = given.Number(Flags.Alpha),
            Oversampling = given.Whole(Flags.Oversample, 0),
            PowerIterations = given.Whole(Flags.PowerIterations, 0),
            Samples = given.Whole(Flags.Samples, 1),
            Tau = given.Share(Flags.Tau),
            Backend = Word<BackendKind>(given.Choice(Flags.Backend)) ?? default,
            Threads = given.Whole(Flags.Threads, 1, 4096),
            MemoryLimit = given.Bytes(Flags.MemoryLimit),
        };
    }

    /// <summary>The word has been checked against its flag's list, and each word there is the name of a member.</summary>
    public static TEnum? Word<TEnum>(string? word) where TEnum : struct, Enum =>
        word is null or "auto" ? null : Enum.Parse<TEnum>(word, ignoreCase: true);
}
