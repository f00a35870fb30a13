namespace SymNmf.IO.Columns;

/// <summary>A name in a header, and what its words suggest. Only the values can confirm a suggestion.</summary>
internal sealed class ColumnName
{
    public ColumnName(string text)
    {
        Text = text;
        Words = SplitWords(text.Length > 80 ? text[..80] : text);
        Key = string.Concat(Words);
    }

    public string Text { get; }

    /// <summary>In lower case: "sampleID_2" is sample, id and 2.</summary>
    public string[] Words { get; }

    /// <summary>The words run together.</summary>
    public string Key { get; }

    /// <summary>The key without a suffix that only says "this is an id".</summary>
    public string Stem => Words is [_, .., "id" or "ids" or "idx" or "index" or "name" or "key" or "no" or "code"]
        ? Key[..^Words[^1].Length]
        : Key.Length > 4 && Key.EndsWith("id", StringComparison.Ordinal) ? Key[..^2] : Key;

    /// <summary>What pandas, R, readr and Arrow put above their own row names.</summary>
    public bool IsIndex => Key is "" or "index" or "unnamed0" or "level0" or "indexlevel0" or "rownames" or "rowname"
        || Text == "...1";

    /// <summary>Names row names if it heads the first column.</summary>
    public bool IsCorner => IsIndex || Key is "id" or "name" or "node" or "vertex";

    public bool IsId => IsCorner || Words is [.., "id" or "uuid" or "identifier"] or ["id", _, ..];

    /// <summary>Names that measurements have too: x is a coordinate, and a lipid is no id.</summary>
    public bool MayBeId => IsId || Key.EndsWith("id", StringComparison.Ordinal) || Words is ["unnamed", _]
        || Words is [.., "no" or "nr" or "num" or "number" or "idx" or "index" or "key" or "code"]
        || Key is "x" or "n" or "i" or "row" or "obs" or "observation" or "sample" or "case" or "record" or "serial"
            or "seq" or "subject" or "participant" or "patient" or "item" or "cell" or "point" or "barcode" or "sno";

    public bool IsLabel => Stem is "label" or "labels" or "class" or "classes" or "cluster" or "clusters" or "target"
            or "community" or "category" or "group" or "truth" or "groundtruth" or "gt" or "gnd" or "species"
            or "celltype" or "digit" or "topic" or "outcome" or "diagnosis" or "ytrue" or "membership" or "partition"
            or "leiden" or "louvain" or "variety" or "cultivar" or "annotation"
        || Words is [_, .., "label" or "labels" or "class" or "cluster" or "clusters" or "community"];

    public bool IsTime => Key is "t" or "ts" or "unixts" or "unixtime" or "epoch" or "datetime" or "timeset" or "when"
        || Words is [.., "time" or "timestamp" or "date" or "year" or "month" or "day"] or [_, "at"]
        || Words is ["timestamp" or "date", ..];

    /// <summary>3 for "weight", 2 for its usual synonyms, 1 for other amounts, and 0 otherwise.</summary>
    public int WeightRank => Key switch
    {
        "weight" or "weights" => 3,
        "w" or "value" or "count" or "score" or "strength" or "similarity" or "combinedscore" => 2,
        "importance" or "flow" or "rating" or "frequency" or "freq" or "amount" or "n" or "sim" or "correlation"
            or "corr" or "affinity" or "confidence" or "quantity" or "counts" or "wt" => 1,
        _ => Words is [.., "weight" or "count" or "score" or "similarity"] ? 1 : 0,
    };

    /// <summary>Whether larger values mean less alike.</summary>
    public bool IsDistance => Key is "d" or "cost" or "length" or "pvalue" or "pval" or "evalue" or "rank" or "latency"
        || Array.Exists(Words, word => word is "distance" or "distances" or "dist" or "dissimilarity" or "divergence"
            or "km" or "miles" or "rmsd" or "euclidean");

    public bool IsNeverWeight => IsId || IsTime || Key is "key" or "label" or "type" or "kind" or "layer";

    /// <summary>A name that a program made up, such as V1, X2, col_3 or 4.</summary>
    public bool IsGeneric => Words is [.., [>= '0' and <= '9', ..]]
        && Words is [_] or ["v" or "x" or "c" or "col" or "column" or "var" or "field", _];

    private static string[] SplitWords(string text)
    {
        List<string> words = [];
        for (int start = 0, at = 1; start < text.Length; at++)
        {
            if (at < text.Length && SameWord(text[at - 1], text[at]))
                continue;
            if (char.IsLetterOrDigit(text[start]))
                words.Add(text[start..at].ToLowerInvariant());
            start = at;
        }

        return [.. words];
    }

    private static bool SameWord(char one, char next) => char.IsDigit(one) ? char.IsDigit(next)
        : char.IsLetter(one) && char.IsLetter(next) && !(char.IsLower(one) && char.IsUpper(next));
}
