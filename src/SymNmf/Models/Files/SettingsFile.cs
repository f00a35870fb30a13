using System.Text.Json;

namespace SymNmf.Models;

/// <summary>The <see cref="FitSettings"/> in a manifest. One that was left to its default is left out.</summary>
internal static class SettingsFile
{
    // The words are part of the format. Their order is that of the enums.
    private static readonly string[] Similarities =
    [
        "auto", "ranks", "self-tuning", "full-kernel", "cosine", "lsa", "cosine-and-lsa", "hypergraph", "embedding",
        "profile",
    ];

    private static readonly string[] Searches = ["exact", "auto", "approximate"];

    public static void Write(Utf8JsonWriter manifest, ClusterOptions options)
    {
        manifest.WriteStartObject("settings");
        manifest.WriteNumber("seed", options.Solver.Seed);
        manifest.WriteString("similarity", Similarities[(int)options.Similarity]);
        if (options.Search is { } search)
            manifest.WriteString("search", Searches[(int)search]);
        Flag("standardize", options.Standardize);
        Flag("normalize", options.Normalize);
        Number("regularization", options.Regularization);
        Number("neighbors", options.Neighbors);
        Number("minDocuments", options.MinDocuments);
        Number("maxDocumentFraction", options.MaxDocumentFraction);
        Number("clusters", options.Refit is { } refit ? refit.GraphClusters ?? 0 : null);
        manifest.WriteEndObject();

        void Flag(string name, bool? value)
        {
            if (value is not null)
                manifest.WriteBoolean(name, value.Value);
        }

        void Number(string name, double? value)
        {
            if (value is { } number && double.IsFinite(number))
                manifest.WriteNumber(name, number);
        }
    }

    /// <summary>Their ranges are checked when a refit uses them.</summary>
    public static ClusterOptions Read(Manifest manifest)
    {
        Manifest settings = manifest.Section("settings");
        return new()
        {
            Solver = new() { Seed = settings.Long("seed") },
            Similarity = (Similarity)settings.Choice("similarity", Similarities),
            Search = settings.Has("search") ? (NeighborSearch)settings.Choice("search", Searches) : null,
            Standardize = Flag("standardize"),
            Normalize = Flag("normalize"),
            Regularization = Number("regularization"),
            Neighbors = (int?)Number("neighbors"),
            MinDocuments = (int?)Number("minDocuments"),
            MaxDocumentFraction = Number("maxDocumentFraction"),
            Refit = !settings.Has("clusters") ? null
                : settings.Integer("clusters", 0, int.MaxValue) is > 0 and int clusters ? new(clusters)
                : new(GraphClusters: null),
        };

        bool? Flag(string name) => settings.Has(name) ? settings.Flag(name) : null;

        double? Number(string name) => settings.Has(name) ? settings.Number(name) : null;
    }
}
