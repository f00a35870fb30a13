using SymNmf.Clustering;

namespace SymNmf.Cli.Parsing;

/// <summary>What the user asked for, parsed and checked as far as it can be without the input.</summary>
internal sealed record Settings
{
    /// <summary>The name of standard input or output in place of a path.</summary>
    public const string StandardStream = "-";

    public required Verb Verb { get; init; }

    /// <summary>The arguments on one line, for the report.</summary>
    public required string Typed { get; init; }

    public required string Input { get; init; }

    public string InputName => Input == StandardStream ? "standard input" : Input;

    public required ReadOptions Read { get; init; }

    public required GraphSettings Graph { get; init; }

    public required SymNmfOptions Solver { get; init; }

    public BeyondSettings Beyond { get; init; } = new();

    public bool IsSinglePrecision { get; init; }

    /// <summary>Null under <c>-k auto</c>, or when the columns of <see cref="StartPath"/> give it.</summary>
    public int? Rank { get; init; }

    public int? MaxRank { get; init; }

    public string? StartPath { get; init; }

    /// <summary>Whether only the clusters of <see cref="StartPath"/> are taken, for the default method.</summary>
    public bool IsAnchored { get; init; }

    /// <summary>Whether an update rule, a sketch, or a start other than the multilevel one was named.</summary>
    public bool NamesMethod => ClusterPlanner.NamesMethod(Solver, HasFactorStart);

    /// <summary>Whether points and counts get the paper's graphs unless another is named.</summary>
    public bool KeepsPlainGraph => Verb == Verb.Graph
        ? Graph.Similarity is not Similarity.Auto
        : ClusterPlanner.KeepsPlainGraph(Solver, HasFactorStart);

    public string? TruthPath { get; init; }

    public string? TermsPath { get; init; }

    /// <summary>The model that cluster saves, or that predict reads.</summary>
    public string? ModelPath { get; init; }

    /// <summary>A path, <see cref="StandardStream"/>, or null if JSON has taken standard output. For nmf, the pattern of its two paths.</summary>
    public string? OutputPath { get; init; }

    public string? FactorPath { get; init; }

    public string? ReportPath { get; init; }

    public string? CheckpointPath { get; init; }

    public TimeSpan CheckpointInterval { get; init; }

    public bool PrintsJson { get; init; }

    public bool PrintsHistory { get; init; }

    public bool IsQuiet { get; init; }

    private bool HasFactorStart => StartPath is not null && !IsAnchored;

    /// <summary>Where nmf writes the factor called <paramref name="letter"/>.</summary>
    public string NmfPath(char letter) => $"{Path.ChangeExtension(OutputPath, null)}-{letter}{Path.GetExtension(OutputPath)}";
}
