namespace SymNmf;

/// <summary>
/// The constants that shape the default's clusters, each with its reason. Those that only bound work or memory stand
/// beside their loops. <c>perf ablate</c> scores other values on labelled data.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    /// <summary>
    /// What "small" means throughout: a component beside the mean cluster, a vertex's weights beside the mean weight,
    /// copies among the lists of neighbours, or separate parts within a cloud that still counts as even.
    /// </summary>
    public double SmallShare { get; init; } = 0.1;

    /// <summary>The k that sizes are judged by while k is still to be chosen.</summary>
    public int LikelyClusters { get; init; } = 8;

    // Partitions.

    /// <summary>No cluster is sought under this share of the mean cluster's volume, lest a whisker take it.</summary>
    public double SmallestFloor { get; init; } = 0.012;

    /// <summary>The highest floor that is tried. Social and citation graphs have whiskers nearly this large.</summary>
    public double LargestFloor { get; init; } = 0.3;

    /// <summary>How much a thin cut counts beside modularity. See <c>Goal.Score</c>.</summary>
    public double CutPreference { get; init; } = 0.3;

    /// <summary>The same for points, whose every cut is thin, so that being thinner says less.</summary>
    public double PointCutPreference { get; init; } = 0.1;

    /// <summary>A cut under this share counts as none, or splitting off islands would beat any real split.</summary>
    public double LeastCut { get; init; } = 1e-4;

    /// <summary>The runs on a small graph, whose result depends most on the order of the vertices.</summary>
    public int MostRuns { get; init; } = 15;

    /// <summary>The last refinement's resolution grows with k. Past this it gains no accuracy, and cuts more.</summary>
    public double MostResolution { get; init; } = 2;

    /// <summary>
    /// A vertex clearly belongs where it has over this many times its present weight. With less, the parts of a
    /// group that was cut up to make k would wear away.
    /// </summary>
    public double SettleMargin { get; init; } = 2;

    /// <summary>With fewer links, and under a quarter of all, a vertex gathers no community across groups.</summary>
    public int HubLinks { get; init; } = 256;

    // Choosing k.

    /// <summary>The ladder's first resolution. A higher one only breaks small groups into single vertices.</summary>
    public double TopResolution { get; init; } = 16;

    /// <summary>A community counts towards k from this share of the size of a typical vertex's.</summary>
    public double LeastCommunity { get; init; } = 0.05;

    /// <summary>What stands for <see cref="CutPreference"/> among the levels of vectors, whose cuts are thin.</summary>
    public double VectorCutPreference { get; init; } = 0.2;

    /// <summary>This is added to a level's cut, or a few islands beside one giant group would beat any other.</summary>
    public double LevelCut { get; init; } = 0.03;

    /// <summary>How much a level's stability adds to the logarithm of its modularity.</summary>
    public double StabilityPreference { get; init; } = 0.2;

    /// <summary>A level this stable is beyond doubt.</summary>
    public double ClearStability { get; init; } = 0.97;

    /// <summary>The patches of an even cloud are less stable than this in four dimensions or more.</summary>
    public double PatchStability { get; init; } = 0.25;

    /// <summary>The same in fewer.</summary>
    public double MapPatchStability { get; init; } = 0.7;

    // Mending graphs of neighbours.

    /// <summary>Each further cut of an even cloud costs about what the last did, and a border this much less.</summary>
    public double Contrast { get; init; } = 4;

    /// <summary>
    /// One length stands out from another if it is this many times as long: in a list of neighbours, between a group
    /// and another's radius, or between the columns of neighbouring points.
    /// </summary>
    public double Jump { get; init; } = 3;

    /// <summary>
    /// Points are near copies if any other is this many times as far. Well-separated clusters stay under it.
    /// </summary>
    public double Tightness { get; init; } = 30;

    /// <summary>So many copies crowd no list of neighbours, and so many outliers are no group.</summary>
    public int HarmlessCopies { get; init; } = 3;

    // Points.

    /// <summary>Columns in one unit, such as pixels, are seldom this many times as wide as the median one.</summary>
    public double WideColumn { get; init; } = 5;

    /// <summary>The principal directions of profiles, and of a learnt metric unless twice k is more.</summary>
    public int PrincipalDimensions { get; init; } = 50;

    /// <summary>This share of the mean variance is added to each, so that one near 0 is not blown up.</summary>
    public double Shrinkage { get; init; } = 0.05;

    /// <summary>A metric under which the cut grows this much has only enlarged noise, as beside two rings.</summary>
    public double WorstCutGrowth { get; init; } = 8;

    /// <summary>The fewest neighbours when k is to be chosen, since a chance gap would count as a border.</summary>
    public int CountingNeighbors { get; init; } = 12;

    /// <summary>On a line nothing leads around a chance gap, so points choose this many times the neighbours.</summary>
    public int LineNeighbors { get; init; } = 4;

    // Embeddings, profiles, documents and features.

    /// <summary>The neighbours by cosine. In many dimensions the nearest few are much a matter of chance.</summary>
    public int CosineNeighbors { get; init; } = 30;

    /// <summary>The most variable columns that a profile keeps, as is usual for single cells.</summary>
    public int ProfileColumns { get; init; } = 2000;

    /// <summary>
    /// Log counts that deviate more are scaled down to this, or a few abundant genes would decide. None is scaled up,
    /// since a rare gene's counts are mostly chance.
    /// </summary>
    public double ProfileDeviation { get; init; } = 0.5;

    /// <summary>The dimensions of LSA, which joins documents that say one thing in different words.</summary>
    public int LsaDimensions { get; init; } = 100;

    /// <summary>Rarity already discounts common terms, and with few topics the best terms are in many.</summary>
    public double MaxDocumentFraction { get; init; } = 0.5;

    /// <summary>
    /// Links and features that agree this well weigh the same. It is well over what chance gives on a hundred
    /// vertices, and well under what two views of the same groups give.
    /// </summary>
    public double FullAgreement { get; init; } = 0.25;
}
