namespace SymNmf.Cli.Parsing;

/// <summary>The words of <c>--similarity</c>, which are JSON values too.</summary>
internal static class SimilarityWords
{
    public static string Of(Similarity similarity) => similarity switch
    {
        Similarity.Ranks => "ranks",
        Similarity.SelfTuning => "self-tuning",
        Similarity.FullKernel => "kernel",
        Similarity.Cosine => "cosine",
        Similarity.Lsa => "lsa",
        Similarity.CosineAndLsa => "cosine-lsa",
        Similarity.Hypergraph => "hypergraph",
        Similarity.Embedding => "embedding",
        Similarity.Profile => "profile",
        _ => "auto",
    };

    public static Similarity Parse(string word) => Array.Find(Enum.GetValues<Similarity>(), value => Of(value) == word);
}
