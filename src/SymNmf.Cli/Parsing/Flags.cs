namespace SymNmf.Cli.Parsing;

/// <summary>Every option. Names and words are promised to scripts: add to them, but never change one.</summary>
internal static class Flags
{
    public static readonly Flag Rank = new(
        "--rank", "K|auto", Verb.Solving | Verb.Graph,
        "The number of clusters. auto chooses it from the data.", "-k");
    public static readonly Flag MaxRank = new(
        "--max-rank", "K", Verb.Symmetric,
        "The most clusters that -k auto may choose. Default: any, or 40 where it goes by eigenvalues.");
    public static readonly Flag Output = new(
        "--output", "FILE", Verb.Solving | Verb.Graph | Verb.Predict,
        "Where the result goes. Matrices are .mtx, .csv, .npy or .mat.", "-o");

    public static readonly Flag Symmetrize = new("--symmetrize", "max|mean|sum", Verb.Symmetric | Verb.Graph, "How to join entries (i, j) and (j, i) of a matrix.");
    public static readonly Flag Normalize = new(
        "--normalize", "auto|ncut|none", Verb.Symmetric | Verb.Graph,
        "auto is ncut, except for the hypergraph and under factor.");
    public static readonly Flag Regularize = new("--regularize", "T", Verb.Building, "Add T times the mean degree to every degree. Try 1 if degrees are very uneven.");
    public static readonly Flag Similarity = new(
        "--similarity", "auto|ranks|embedding|self-tuning|kernel|cosine|lsa|cosine-lsa|profile|hypergraph",
        Verb.Building,
        "The graph of points (ranks to cosine) or of counts (cosine to hypergraph).");
    public static readonly Flag Neighbors = new(
        "--neighbors", "N", Verb.Building,
        "The nearest items that each is joined to. Default floor(log2 n) + 1, and for documents up to 30.");
    public static readonly Flag Search = new(
        "--search", "auto|exact|approximate", Verb.Building,
        "How neighbours are found. auto is approximate on large inputs, where that is much faster.");
    public static readonly Flag Standardize = new(
        "--standardize", null, Verb.Building,
        "Divide each column of points by its standard deviation. Default: if a few decide all distances.");
    public static readonly Flag NoStandardize = new(
        "--no-standardize", null, Verb.Building,
        "Keep the units of the columns.");
    public static readonly Flag MinDocuments = new("--min-documents", "N", Verb.Building, "Drop terms found in fewer documents. Default 2.");
    public static readonly Flag MaxDocumentFraction = new(
        "--max-document-fraction", "F", Verb.Building,
        "Drop terms found in a larger fraction of the documents. Default 0.5, and 0.2 in the hypergraph.");

    public static readonly Flag Update =
        new("--update", "auto|hals|bpp|mu|pgncg|pbb|newton", Verb.Solving, "The update rule.");
    public static readonly Flag Sketch = new("--sketch", "auto|none|lai|compressed|lvs", Verb.Solving, "What stands in for the matrix in the first iterations.");
    public static readonly Flag NoRefine = new("--no-refine", null, Verb.Solving, "Skip the exact iterations that follow a sketch.");
    public static readonly Flag Init = new(
        "--init", "auto|multilevel|spectral|random|FILE", Verb.Solving,
        "Where the factor starts.");
    public static readonly Flag Anchor = new(
        "--anchor", null, Verb.Cluster,
        "Improve the clusters of --init FILE with the default graph and iterations, as when resuming.");
    public static readonly Flag Stop = new("--stop", "gain|residual|gradient", Verb.Solving, "The stopping rule.");
    public static readonly Flag Tolerance = new("--tol", "TOL", Verb.Solving, "The stopping rule's threshold. Default 1e-4; 0 runs to --max-iter.");
    public static readonly Flag MaxIterations = new("--max-iter", "N", Verb.Solving, "The most iterations in one run. Default 500.");
    public static readonly Flag TimeLimit = new(
        "--time-limit", "SECONDS", Verb.Solving,
        "End the work this long after the input is read, and keep the result so far.");
    public static readonly Flag Restarts = new("--restarts", "N", Verb.Solving, "The number of runs, of which the best is kept. Default 1.");
    public static readonly Flag Seed = new("--seed", "N", Verb.Solving, "The seed of all random choices. Default 0.");
    public static readonly Flag Alpha = new(
        "--alpha", "A", Verb.Symmetric,
        "The weight that pulls the two alternating factors together. Default max(X); about 0.25 in cluster.");
    public static readonly Flag Oversample = new("--oversample", "N", Verb.Solving, "lai, compressed: columns beyond the rank. Default twice the rank.");
    public static readonly Flag PowerIterations = new("--power-iterations", "N", Verb.Solving, "lai, compressed: power steps. Default adaptive.");
    public static readonly Flag Samples = new("--samples", "N", Verb.Solving, "lvs: rows in each sample. Default 5% of them, at least 20 times the rank.");
    public static readonly Flag Tau = new("--tau", "SHARE", Verb.Solving, "lvs: always take rows with this share of the leverage. Default 1/samples.");

    public static readonly Flag Precision = new(
        "--precision", "double|single", Verb.Reading,
        "The floating-point type. The default is double, but single to label a large .npy of narrower points.");
    public static readonly Flag Backend = new("--backend", "auto|managed|mkl", Verb.Solving | Verb.Graph, "Whose kernels run. SYMNMF_NATIVE_LIBRARY names the library file.");
    public static readonly Flag Threads = new(
        "--threads", "N", Verb.Solving | Verb.Graph | Verb.Predict,
        "Default: the processors that this process may use.");
    public static readonly Flag MemoryLimit = new(
        "--memory-limit", "SIZE", Verb.Reading,
        "The most memory for the whole run, beside the runtime's own, such as 500M or 16G.");
    public static readonly Flag Mpi = new("--mpi", null, Verb.Symmetric, "Run as one rank of an MPI job: mpirun -n P symnmf ... --mpi.");

    public static readonly Flag Truth = new(
        "--truth", "FILE", Verb.Symmetric | Verb.Predict, "Known labels, one a line or id,label, to score against.");
    public static readonly Flag Terms = new(
        "--terms", "FILE", Verb.Labelling, "The term of each column of counts, one a line.");
    public static readonly Flag Model = new(
        "--model", "FILE", Verb.Cluster, "Also save a model, with which symnmf predict labels new items.");
    public static readonly Flag Factor = new("--factor", "FILE", Verb.Symmetric, "Also write the factor H.");
    public static readonly Flag Report = new("--report", "FILE.html", Verb.Symmetric, "Write a self-contained page about the run.");
    public static readonly Flag Checkpoint = new("--checkpoint", "FILE.npy", Verb.Symmetric, "Save H every so often. Resume with --init.");
    public static readonly Flag CheckpointInterval = new("--checkpoint-interval", "SECONDS", Verb.Symmetric, "The time between checkpoints. Default 60.");
    public static readonly Flag Json = new("--json", null, Verb.All, "Print one JSON object, and nothing else, on standard output.");
    public static readonly Flag History = new("--history", null, Verb.Solving, "Add every iteration to the JSON.");
    public static readonly Flag Quiet = new("--quiet", null, Verb.Reading, "Print only warnings and errors on standard error.");

    /// <summary>In the order of the help.</summary>
    public static readonly IReadOnlyList<Flag> All =
    [
        Rank, MaxRank, Output, .. ReadFlags.All,
        Symmetrize, Normalize, Regularize, Similarity, Neighbors, Search, Standardize, NoStandardize,
        MinDocuments, MaxDocumentFraction, Update, Sketch, NoRefine, Init, Anchor,
        Stop, Tolerance, MaxIterations, TimeLimit, Restarts, Seed, Alpha, Oversample, PowerIterations, Samples, Tau,
        Precision, Backend, Threads, MemoryLimit, Mpi, Truth, Terms, Model,
        .. BeyondFlags.All, Factor, Report, Checkpoint, CheckpointInterval, Json, History, Quiet,
    ];
}
