using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>Hands what was read to the library, with the options that the flags stand for.</summary>
internal static class GraphBuilder
{
    public const string NegativeWeightAdvice = "and ncut needs weights of 0 or more. Clip or shift the values, or use --normalize none.";

    /// <summary>The refusals that cost nothing, to be made before other files are read.</summary>
    public static void Check<T>(ReadResult<T> input, Settings settings) where T : unmanaged, IFloatingPointIeee754<T>
    {
        StoredMatrix<T> matrix = input.Matrix;
        if (matrix.Rows == 0 || matrix.Columns == 0)
            throw new ToolException($"{settings.InputName}: the matrix is empty.");
        if (matrix.Rows != matrix.Columns && (settings.Verb == Verb.Factor || input.Kind == InputKind.Matrix))
        {
            throw new ToolException($"{settings.InputName}: the matrix is {matrix.Rows} x {matrix.Columns}, and a similarity matrix is square. "
                + "If its rows are points or documents, use cluster with --as points or --as counts. To factor it as it is, use nmf.");
        }

        UsageRules.CheckKind(FeatureInput<T>.ForGraph(settings, input.Kind), input.Kind);
        if (settings.Rank > matrix.Rows)
            throw new ToolException($"-k is {settings.Rank}, and must be from 1 to {matrix.Rows}, the number of vertices.");
    }

    /// <summary>The matrix or edge list as a symmetric operator, or null for points and counts.</summary>
    public static SymmetricOperator<T>? Given<T>(
        ReadResult<T> input, Settings settings, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T> => InTermsOfFile(input, settings, () =>
        input.Kind is InputKind.Points or InputKind.Counts ? null
        : input.Kind == InputKind.Edges || settings.Graph.Symmetrize is not { } rule ? input.Matrix.AsSymmetric()
        : SimilarityGraph.Symmetrize(input.Matrix, rule, settings.Solver, cancellationToken));

    /// <summary>Runs a call on the input, and names any entry that it refuses as the file does.</summary>
    public static TResult InTermsOfFile<TResult>(ReadResult input, Settings settings, Func<TResult> call)
    {
        try
        {
            return call();
        }
        catch (MatrixEntryException error)
        {
            throw Failures.Restate(error, settings.InputName, input, input.Kind == InputKind.Counts
                ? "and a count cannot be negative. If the rows are points, use --as points."
                : NegativeWeightAdvice);
        }
    }

    public static ClusterOptions Options(Settings settings, ProgressBar? bar) => new()
    {
        Solver = settings.Solver,
        MaxClusters = settings.MaxRank,
        Normalize = settings.Graph.Normalize,
        Regularization = settings.Graph.Regularization,
        Similarity = settings.Graph.Similarity ?? Similarity.Auto,
        Neighbors = settings.Graph.Neighbors,
        Search = settings.Graph.Search,
        Standardize = settings.Graph.Standardize,
        MinDocuments = settings.Graph.MinDocuments,
        MaxDocumentFraction = settings.Graph.MaxDocumentFraction,
        SkipsModularity = settings.Verb != Verb.Cluster,
        SearchProgress = bar is null ? null : bar.ShowSearch,
    };

    /// <summary>
    /// The rows of AnnData are cells however few genes each has, which the library cannot tell from the counts alone.
    /// </summary>
    public static ClusterOptions ForTable(ClusterOptions options, Settings settings, ReadResult table) =>
        table is { Format: FileFormat.AnnData, Kind: InputKind.Counts }
        && settings is { KeepsPlainGraph: false, Read.Transpose: false }
        && options is { Similarity: Similarity.Auto, MinDocuments: null, MaxDocumentFraction: null }
            ? options with { Similarity = Similarity.Profile }
            : options;
}
