using SymNmf.Factorization;
using SymNmf.Graphs;

namespace SymNmf.Clustering;

/// <summary>
/// The one place that decides which algorithm runs. It is a pure function of the input's shape and the options, so a
/// fit, a refit, the tool and every MPI process come to the same plan.
/// </summary>
internal static class ClusterPlanner
{
    private const string AsAsked = "as the options ask";

    // The most clusters that a choice by eigenvalues considers, unless it is told.
    private const int SuggestedRanks = 40;

    // Reading a matrix with few zeros as a graph takes several times its memory, and the time of its products.
    private const int LargestFull = 4096;

    /// <summary>Whether the method is the caller's choice, and so is the plain factorization.</summary>
    public static bool NamesMethod(SymNmfOptions solver, bool hasStart) => hasStart
        || solver.Update != UpdateRule.Auto || solver.Sketch != SketchMethod.Auto
        || solver.Start is not (StartMethod.Auto or StartMethod.Multilevel);

    /// <summary>Whether graphs are the paper's unless another is asked for, with nothing merged or scaled.</summary>
    public static bool KeepsPlainGraph(SymNmfOptions solver, bool hasStart) =>
        NamesMethod(solver, hasStart) && solver.Start != StartMethod.Multilevel;

    /// <summary>The graph that points or documents get.</summary>
    public static Similarity SimilarityFor(InputForm form, Similarity asked, bool isPlain) => (asked, form) switch
    {
        (Similarity.Auto, InputForm.Points) => isPlain ? Similarity.SelfTuning : Similarity.Ranks,
        (Similarity.Auto, _) => isPlain ? Similarity.Hypergraph : Similarity.CosineAndLsa,
        _ => asked,
    };

    /// <summary>Checks the options, and makes the plan. A start is a factor of so many rows and columns.</summary>
    public static ClusterPlan Make(
        InputShape input, int? clusters, ClusterOptions options, (int Rows, int Columns)? start = null)
    {
        clusters = Check(input.Items, clusters, options, start);
        bool hasStart = start is not null;
        if (input.Features is var (form, rows))
        {
            // Only the features' lists of neighbours are used, so a named method does not make them the paper's.
            Recipe features = RecipeFor(
                input with { Form = form }, clusters <= rows ? clusters : null, options, isPlain: false);
            return ForGraph(input, clusters, options, hasStart) with { Recipe = features with { IsSupplement = true } };
        }

        if (input.Form is not (InputForm.Points or InputForm.Documents))
            return ForGraph(input, clusters, options, hasStart);
        Recipe recipe = RecipeFor(input, clusters, options, KeepsPlainGraph(options.Solver, hasStart));
        return ForGraph(GraphOf(input, recipe, options), clusters, options, hasStart) with { Recipe = recipe };
    }

    private static ClusterPlan ForGraph(InputShape graph, int? clusters, ClusterOptions options, bool hasStart)
    {
        SymNmfOptions solver = options.Solver;
        bool isNamed = NamesMethod(solver, hasStart), needsLabels = options is { StartLabels: not null, Refit: null };
        bool normalizes = options.Normalize ?? (!graph.IsNormalized || options.Regularization > 0);
        bool isCut = normalizes || (graph.IsNormalized && graph.Form != InputForm.Products);
        bool insists = solver.Start == StartMethod.Multilevel || needsLabels;
        bool isFull = graph.Nonzeros > 0.5 * graph.Items * graph.Items;
        string? obstacle = Obstacle(graph, isFull, insists);
        (Route route, string reason) = true switch
        {
            _ when graph.IsJoint && solver.Start == StartMethod.Random => (Route.Joint, AsAsked),
            _ when graph.IsJoint => (Route.Joint, "the clusters of links and neighbours by features"),
            _ when isNamed || (insists && !isCut) => (Route.Factorize, AsAsked),
            _ when !isCut => (Route.Factorize, "the default for a matrix that is factored as it is"),
            _ when obstacle is not null => (normalizes ? Route.Remedy : Route.Factorize, obstacle),
            _ when options.StartLabels is not null => (Route.Partition, "the labels that were given"),
            _ => (Route.Partition, "communities merged to k"),
        };
        if (needsLabels && route != Route.Partition)
            throw new ArgumentException("StartLabels need a graph whose entries are stored, and that is normalised.");

        bool isDense = graph.Form == InputForm.Dense, partitions = route is Route.Partition or Route.Joint;
        bool staysDense = isDense && ((isFull && !insists) || graph.IsNormalized);
        bool isDiverted = reason == obstacle && graph.Form != InputForm.Products;
        return new(route, reason, options.Tuning)
        {
            Clusters = clusters,
            MostClusters = options.MaxClusters ?? (partitions ? int.MaxValue : SuggestedRanks),
            Regularization = normalizes ? options.Regularization ?? 0 : null,
            MayRegularize = options.Regularization is null,
            Compresses = isDense && !staysDense && (route == Route.Partition || insists),
            HasDenseFactor = route != Route.Partition || staysDense || solver.Stop != StopRule.Gain,
            Runs = options.StartLabels is null ? solver.Restarts : 1,
            Labels = options.StartLabels,
            Notes = [.. Notes(route, solver, isDiverted ? obstacle : null)],
        };
    }

    /// <summary>Why a matrix cannot be partitioned, or null. How it is stored matters only to the memory.</summary>
    private static string? Obstacle(in InputShape graph, bool isFull, bool insists)
    {
        // A sparse copy, and the weights in single precision with room for those of the first coarse graph.
        double bytes = graph.Nonzeros * (graph.ValueBytes + 16);
        return graph.Form == InputForm.Products ? "the multilevel start needs the entries of a graph in one process"
            : insists ? null
            : isFull && graph.Items > LargestFull ? "the matrix is large and has too few zeros for a graph"
            : graph.Form == InputForm.Dense && bytes > graph.Room ? "the memory limit leaves no room for a sparse copy"
            : null;
    }

    private static IEnumerable<string> Notes(Route route, SymNmfOptions solver, string? obstacle)
    {
        if (obstacle is not null)
            yield return $"The start is spectral, and may find other clusters than the default, because {obstacle}.";
        if (route == Route.Partition && solver.Stop != StopRule.Gain)
            yield return "The default's iterations always stop by their gain. Name a method to use another rule.";
        if (route == Route.Partition && solver.Backend == BackendKind.Mkl)
            yield return "The multilevel start and its iterations have no native form. Name a method to run on MKL.";
    }

    /// <summary>The shape of the graph that a recipe will build.</summary>
    private static InputShape GraphOf(in InputShape input, Recipe recipe, ClusterOptions options)
    {
        double pairs = (double)input.Items * (input.Items - 1);
        double room = input.Room - pairs * input.ValueBytes;
        InputShape dense = input with { Form = InputForm.Dense, Nonzeros = pairs, Room = room };

        // The hypergraph is written out if it is to be normalised.
        return recipe.Similarity switch
        {
            Similarity.FullKernel => dense,
            Similarity.Hypergraph when options.Normalize ?? options.Regularization > 0 => dense,
            Similarity.Hypergraph => input with { Form = InputForm.Products, IsNormalized = true },
            _ => input with { Form = InputForm.Sparse },
        };
    }

    private static Recipe RecipeFor(in InputShape input, int? clusters, ClusterOptions options, bool isPlain)
    {
        // An option that only the usual recipe has asks for it.
        bool isFree = !isPlain && options.Similarity == Similarity.Auto && (input.Form == InputForm.Points
            ? options.Standardize != true
            : options is { MinDocuments: null, MaxDocumentFraction: null });
        Similarity similarity = SimilarityFor(input.Form, isFree ? input.Resembles : options.Similarity, isPlain);
        Recipe recipe = input.Form switch
        {
            InputForm.Points when similarity == Similarity.Embedding => new DirectionRecipe(similarity, options.Tuning),
            InputForm.Documents when similarity == Similarity.Profile =>
                new DirectionRecipe(similarity, options.Tuning),
            InputForm.Points when PointRecipe.Takes(similarity) =>
                new PointRecipe(similarity, options.Tuning) { Standardize = options.Standardize },
            InputForm.Points => throw new ArgumentException($"{similarity} is a graph of documents, not of points."),
            _ when DocumentRecipe.Takes(similarity) => new DocumentRecipe(similarity, options.Tuning)
            {
                MinDocuments = options.MinDocuments,
                MaxDocumentFraction = options.MaxDocumentFraction,
            },
            _ => throw new ArgumentException($"{similarity} is a graph of points, not of documents."),
        };
        return recipe with
        {
            Clusters = options.Refit is { } refit ? refit.GraphClusters : clusters,

            // Given labels spread along the edges, and must reach every item.
            MostPieces = options.StartLabels is null ? clusters ?? options.MaxClusters ?? int.MaxValue : 1,
            IsPlain = isPlain,
            Neighbors = options.Neighbors,
            Search = options.Search ?? (isPlain ? NeighborSearch.Exact : NeighborSearch.Auto),
        };
    }

    /// <summary>Returns k, which a start or the labels may give.</summary>
    private static int? Check(int items, int? clusters, ClusterOptions options, (int Rows, int Columns)? start)
    {
        options.Validate();
        clusters ??= start?.Columns;
        if (start is var (rows, columns) && (rows != items || columns != clusters))
        {
            throw new ArgumentException(
                $"The start is {rows} x {columns}, and must be {items} x {clusters}.", nameof(start));
        }

        OptionChecks.Validate(options.Solver, clusters ?? 1);
        OptionChecks.RequireRank(clusters ?? 1, items, "vertices");
        if (options.StartLabels is not { } labels)
            return clusters;
        if (options.Refit is null && NamesMethod(options.Solver, start is not null))
        {
            throw new ArgumentException(
                "StartLabels are a start for the default method. Name no other method or start.");
        }

        if (labels.Count != items)
            throw new ArgumentException($"There are {labels.Count} start labels for {items} items.");
        int least = labels.Min(), most = labels.Max(), bound = clusters ?? items;
        if (least < -1 || most < 0 || most >= bound)
        {
            throw new ArgumentException(
                $"The start labels run from {least} to {most}. They must be from -1 to {bound - 1}, and not all -1.");
        }

        return clusters ?? most + 1;
    }
}
