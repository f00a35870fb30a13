namespace SymNmf.Cli.Parsing;

/// <summary>What the <see cref="BeyondFlags"/> ask for.</summary>
internal sealed record BeyondSettings
{
    public string? MembershipsPath { get; init; }

    public double? OverlapThreshold { get; init; }

    public string? TreePath { get; init; }

    public string? LevelsPath { get; init; }

    /// <summary>Null leaves it to the cost.</summary>
    public bool? MeasuresStability { get; init; }

    public string? FeaturesPath { get; init; }

    public FeatureOptions Features { get; init; } = new();

    /// <summary>Under <c>--mpi</c> no process has the whole graph, which all of these need.</summary>
    public bool IsDistributed { get; init; }
}
