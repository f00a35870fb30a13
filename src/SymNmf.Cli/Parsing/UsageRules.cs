using SymNmf.Cli.Printing;
using SymNmf.Clustering;
using SymNmf.Factorization;
using SymNmf.Graphs;
using SymNmf.IO.Documents;

namespace SymNmf.Cli.Parsing;

/// <summary>Refuses flags that contradict each other, or that would have no effect.</summary>
internal static class UsageRules
{
    private const string NeighborGraph = "a graph of neighbours, such as --similarity self-tuning or cosine";

    public static void Check(Settings settings, Arguments given)
    {
        SymNmfOptions solver = settings.Solver;
        bool isAutomatic = given.Text(Flags.Rank) == "auto", isLowRank = solver.Sketch is SketchMethod.Lai or SketchMethod.Compressed, isSampled = solver.Sketch == SketchMethod.Lvs;
        Refuse((settings.Verb & Verb.Solving) != 0 && !given.Has(Flags.Rank) && settings.StartPath is null,
            settings.Verb == Verb.Nmf ? "-k is missing. Give the rank, as in -k 8." : "-k is missing. Give the number of clusters, as in -k 8, or let -k auto suggest one.");
        Refuse(isAutomatic && settings.StartPath is not null, "-k auto cannot go with --init FILE, whose columns fix the rank. Leave out -k.");
        Needs(given, Flags.MaxRank, isAutomatic, "-k auto");
        Needs(given, Flags.Oversample, isLowRank, "--sketch lai or --sketch compressed");
        Needs(given, Flags.PowerIterations, isLowRank, "--sketch lai or --sketch compressed");
        Needs(given, Flags.Samples, isSampled, "--sketch lvs");
        Needs(given, Flags.Tau, isSampled, "--sketch lvs");
        Needs(given, Flags.NoRefine, isLowRank || isSampled, "--sketch lai, compressed or lvs");
        bool hasOneFactor = RuleTraits.Of(solver.Update).HasOneFactor;
        string update = $"--update {Words.Of(solver.Update)}";
        Needs(given, Flags.Alpha, !hasOneFactor, "an alternating rule: --update hals, bpp or mu");
        Needs(given, Flags.CheckpointInterval, settings.CheckpointPath is not null, "--checkpoint FILE.npy");
        bool hasNeighbors = settings.Graph.Similarity is not (Similarity.FullKernel or Similarity.Hypergraph);
        Needs(given, Flags.Neighbors, hasNeighbors, NeighborGraph);
        Needs(given, Flags.Search, hasNeighbors, NeighborGraph);
        Refuse(settings.Graph is { Similarity: Similarity.Embedding, Standardize: true },
            "--standardize has no effect with --similarity embedding, whose columns share one unit.");
        Refuse(
            settings.Graph is { Similarity: Similarity.Profile }
                and not { MinDocuments: null, MaxDocumentFraction: null },
            "--min-documents and --max-document-fraction have no effect with --similarity profile, "
            + "which chooses its own columns.");
        Needs(given, Flags.Anchor, settings.StartPath is not null, "--init FILE");
        Refuse(settings.IsAnchored && settings.NamesMethod,
            "--anchor is for the default method. Leave out --update and --sketch.");
        Refuse(given.Has(Flags.Standardize) && given.Has(Flags.NoStandardize),
            "Give --standardize or --no-standardize, not both.");
        Refuse(settings.Verb == Verb.Graph && given.Has(Flags.Rank) && settings.Graph.Similarity is null,
            "-k has no meaning for graph, unless --similarity auto asks for the graph that cluster builds for that k.");
        Refuse(settings.Verb == Verb.Factor && DocumentReader.IsAskedFor(settings.Read),
            "factor builds no graph. For text, use cluster with --factor FILE.");
        Needs(given, Flags.History, settings.PrintsJson, "--json");
        Refuse(solver.Samples < settings.Rank, "--samples must be at least the rank, -k.");
        Refuse(hasOneFactor && solver.Sketch is SketchMethod.Compressed or SketchMethod.Lvs,
            $"{update} has no least-squares half-step for this sketch to approximate. "
            + "Use --sketch lai or none, or another --update.");
        Refuse(settings.Verb == Verb.Factor && settings.Graph.Normalize == true, "factor takes the matrix exactly as given. For --normalize ncut, use cluster with --factor FILE.");
        Refuse(settings.Verb == Verb.Factor && settings.Read.Kind is InputKind.Points or InputKind.Counts, "factor builds no graph. For points or counts, use cluster with --factor FILE.");
        Refuse(settings.Graph is { Regularization: > 0, Normalize: false }, "--regularize changes the degrees that ncut divides by, so it has no effect with --normalize none.");
        if (settings is { Verb: Verb.Cluster, Read.Kind: { } kind })
            CheckSampling(settings, kind);
        if (settings.Verb != Verb.Nmf)
            return;
        Refuse(isAutomatic, "-k auto needs the eigenvalues of a symmetric matrix. Give nmf a number.");
        Refuse(settings.StartPath is not null || solver.Start is StartMethod.Spectral or StartMethod.Multilevel,
            "nmf starts at random, so --init can only be auto or random.");
        Refuse(hasOneFactor, $"{update} works on X = HH' only. For nmf use hals, bpp or mu.");
        Refuse(solver.Sketch == SketchMethod.Compressed, "--sketch compressed is for symmetric matrices only. For nmf use --sketch lai.");
    }

    /// <summary>The rules that depend on what the input turned out to hold.</summary>
    public static void CheckKind(Settings settings, InputKind kind)
    {
        GraphSettings graph = settings.Graph;
        CheckSampling(settings, kind);
        bool isOfCounts = graph.Similarity switch
        {
            null or Similarity.Embedding => false,
            Similarity.Auto or Similarity.Cosine => kind == InputKind.Counts,
            { } asked => !PointRecipe.Takes(asked),
        };
        InputKind withNeighbors = kind == InputKind.Counts && !IsHypergraph(settings, kind) ? kind : InputKind.Points;
        InputKind withSimilarity = isOfCounts ? InputKind.Counts : InputKind.Points;
        NeedsKind(graph.Similarity is not null, Flags.Similarity, withSimilarity, kind);
        NeedsKind(graph.Neighbors is not null, Flags.Neighbors, withNeighbors, kind);
        NeedsKind(graph.Search is not null, Flags.Search, withNeighbors, kind);
        NeedsKind(graph.Standardize == true, Flags.Standardize, InputKind.Points, kind);
        NeedsKind(graph.MinDocuments is not null, Flags.MinDocuments, InputKind.Counts, kind);
        NeedsKind(graph.MaxDocumentFraction is not null, Flags.MaxDocumentFraction, InputKind.Counts, kind);
        NeedsKind(settings.TermsPath is not null, Flags.Terms, InputKind.Counts, kind);
        Refuse(kind == InputKind.Edges && graph.Symmetrize is Symmetrization.Mean or Symmetrization.Sum,
            "An edge list is read as undirected, the larger direction winning, which is --symmetrize max. For mean or sum, give the directed graph as a matrix.");
        NeedsKind(graph.Symmetrize is not null && kind != InputKind.Edges, Flags.Symmetrize, InputKind.Matrix, kind);
        Refuse(graph is { Regularization: > 0, Normalize: null } && IsHypergraph(settings, kind),
            "--regularize has no effect on the hypergraph of counts, which is not normalised by default. "
            + "Leave it out, or add --normalize ncut.");
    }

    private static bool IsHypergraph(Settings settings, InputKind kind) => kind == InputKind.Counts
        && Similarity.Hypergraph == ClusterPlanner.SimilarityFor(
            InputForm.Documents, settings.Graph.Similarity ?? Similarity.Auto, settings.KeepsPlainGraph);

    private static void CheckSampling(Settings settings, InputKind kind) =>
        Refuse(IsHypergraph(settings, kind)
            && settings is { Solver.Sketch: SketchMethod.Lvs, Graph.Normalize: not true },
            "--sketch lvs reads single rows of the matrix, and the graph of counts has no stored rows. Use --sketch lai or --sketch none.");

    private static void NeedsKind(bool isGiven, Flag flag, InputKind needed, InputKind kind)
    {
        if (isGiven && kind != needed)
            throw ToolException.Usage($"{flag} has no effect here: the input was read as {Words.Of(kind)}. Leave it out, or add --as {Words.Of(needed)}.");
    }

    private static void Needs(Arguments given, Flag flag, bool holds, string what)
    {
        if (!holds && given.Has(flag))
            throw ToolException.Usage($"{flag} has no effect without {what}.");
    }

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
            throw ToolException.Usage(message);
    }
}
