namespace SymNmf.Exports;

/// <summary>One struct serves every call, so an option that would do nothing is refused rather than ignored.</summary>
internal static unsafe class Applicability
{
    public static void RefuseUnused(in Options options, ModelKind kind, bool isFactoring)
    {
        const int Auto = Options.Auto;
        bool hasFeatures = options.Features is not null, buildsGraph = kind != ModelKind.Graph || hasFeatures;
        const string Building = "clustering points, documents or features";
        Require(!hasFeatures || (!isFactoring && kind == ModelKind.Graph), "features", "clustering a graph");
        Require(options.StartLabels is null || !isFactoring, "start_labels", "clustering");
        Require(options.Start is null || !hasFeatures, "start", "work without features");
        Require(options.Symmetrize == Auto || kind == ModelKind.Graph, "symmetrize", "a graph");
        Require(options.FeatureWeight == Auto || hasFeatures, "feature_weight", "clustering with features");
        Require(options.FeatureKind == Auto || hasFeatures, "feature_kind", "clustering with features");
        Require(options.FeatureMethod == Auto || hasFeatures, "feature_method", "clustering with features");
        Require(options.Similarity == Auto || buildsGraph, "similarity", Building);
        Require(options.Neighbors == Auto || buildsGraph, "neighbors", Building);
        Require(options.Search == Auto || buildsGraph, "search", Building);
        Require(options.Standardize == Auto || kind == ModelKind.Points || hasFeatures, "standardize", "points");
        bool mayCount = kind == ModelKind.Documents || hasFeatures;
        Require(options.MinDocuments == Auto || mayCount, "min_documents", "term counts");
        Require(options.MaxDocumentFraction == Auto || mayCount, "max_document_fraction", "term counts");
    }

    private static void Require(bool holds, string name, string use)
    {
        if (!holds)
            throw new ArgumentException($"The option '{name}' is only for {use}.");
    }
}
