using SymNmf.IO.Columns;

namespace SymNmf.IO.Readings;

/// <summary>Two columns whose names say that they are the ends of an edge.</summary>
/// <param name="Source">The first end.</param>
/// <param name="Target">The second end.</param>
/// <param name="Strength">How much the names count for, on the scale of <see cref="Reading.Score"/>.</param>
internal sealed record EndNames(Column Source, Column Target, double Strength)
{
    private const double Explicit = 12;
    private const double Usual = 7;
    private const double Ids = 5;
    private const int ColumnsJudged = 64;

    /// <summary>Whether the names can hardly be anything but a header.</summary>
    public bool IsExplicit => Strength == Explicit;

    /// <summary>Whether the ends are things of two kinds, such as users and items.</summary>
    public bool IsTwoSided { get; init; }

    /// <summary>Whether the ends are ids of two things that we do not know, and so may be of two kinds.</summary>
    public bool MayBeTwoSided => Strength == Ids;

    public static EndNames? Find(Column[] all)
    {
        Column[] columns = Array.FindAll(all[..Math.Min(all.Length, ColumnsJudged)], column => column.Name is not null);
        Column? source = Array.Find(columns, column => IsSource(column.Name!));
        Column? target = Array.Find(columns, column => IsTarget(column.Name!));
        if (source is not null && target is not null)
            return new(source, target, Explicit);

        Column[] ends = Array.FindAll(columns, column =>
            column.Type is ColumnType.Whole or ColumnType.Name or ColumnType.Empty && !column.Name!.IsTime);
        EndNames? best = null;
        for (int one = 0; one < Math.Min(ends.Length, 8); one++)
        {
            for (int other = one + 1; other < Math.Min(ends.Length, one + 8); other++)
            {
                if (Judge(ends[one], ends[other], columns) is { } pair && pair.Strength > (best?.Strength ?? 0))
                    best = pair;
            }
        }

        return best;
    }

    public static bool IsTarget(ColumnName name) => name.Key is "target" or "to" or "dst" or "dest" or "destination"
        or "tgt" or "tonodeid" or "targetid" or "targetnode" or "toid" or "tonode" or "endid" or "dstid";

    private static bool IsSource(ColumnName name) => name.Key is "source" or "from" or "src"
        or "fromnodeid" or "sourceid" or "sourcenode" or "fromid" or "fromnode" or "startid" or "srcid";

    private static EndNames? Judge(Column one, Column other, Column[] all)
    {
        (ColumnName first, ColumnName second) = (one.Name!, other.Name!);
        if (NumberedStem(first, second) is { } stem)
        {
            // item1, item2, item3 are measurements, and node1 above node7 is an id.
            bool goesOn = Array.Exists(all, column => column.Name!.Key == stem + "3" || column.Name.Key == stem + "c");
            bool isSpelledBelow = one.Rows == 0 ? stem != "id"
                : new ColumnName(one.Values[0]).Key.StartsWith(stem, StringComparison.Ordinal);
            return goesOn || isSpelledBelow ? null
                : IsVertexWord(stem) ? new(one, other, Explicit)
                : stem.Length > 2 && one.Type == ColumnType.Name ? new(one, other, Usual) : null;
        }

        if (DifferByDirection(first.Words, second.Words) || IsUsualPair(first.Stem, second.Stem))
            return new(one, other, Usual);
        if (DifferByDirection(second.Words, first.Words) || IsUsualPair(second.Stem, first.Stem))
            return new(other, one, Usual);
        if (one.IsConsecutive && one.Rows > 2)
            return null;
        if ((IsActor(first.Stem) && IsThing(second.Stem)) || (IsThing(first.Stem) && IsActor(second.Stem)))
            return new(one, other, Usual) { IsTwoSided = true };
        bool areIds = one.Type == ColumnType.Whole && other.Type == ColumnType.Whole && !second.IsLabel
            && first.Key.EndsWith("id", StringComparison.Ordinal)
            && second.Key.EndsWith("id", StringComparison.Ordinal);
        return !areIds || other.Index != one.Index + 1 ? null : new(one, other, IsRelation(second.Stem) ? Usual : Ids);
    }

    /// <summary>What node1 and node2, or gene_a and gene_b, have in common.</summary>
    private static string? NumberedStem(ColumnName first, ColumnName second)
    {
        (string one, string other) = (first.Stem, second.Stem);
        bool isNumbered = one.Length >= 2 && one.Length == other.Length && one[..^1] == other[..^1]
            && (one[^1], other[^1]) is ('1', '2') or ('2', '1') or ('a', 'b') or ('b', 'a');
        return isNumbered ? one[..^1] : null;
    }

    /// <summary>As src_ip and dst_ip do, or start_station and end_station.</summary>
    private static bool DifferByDirection(string[] one, string[] other)
    {
        if (one.Length != other.Length || one.Length < 2)
            return false;
        int directions = 0;
        for (int word = 0; word < one.Length; word++)
        {
            bool isDirection = (one[word], other[word]) is ("start", "end")
                or ("source" or "from" or "src" or "origin", "target" or "to" or "dst" or "dest" or "destination");
            if (!isDirection && one[word] != other[word])
                return false;
            directions += isDirection ? 1 : 0;
        }

        return directions == 1;
    }

    private static bool IsUsualPair(string one, string other) => (one, other) is ("u", "v") or ("i", "j")
        or ("row", "col" or "column") or ("head", "tail") or ("tail", "head") or ("parent", "child")
        or ("child", "parent") or ("sender", "receiver" or "recipient") or ("caller", "callee") or ("citing", "cited")
        or ("follower", "followee" or "followed") or ("origin", "destination" or "dest") or ("ego", "alter")
        or ("node" or "vertex", "neighbor" or "neighbour") or ("subject", "object") or ("tf" or "regulator", "target")
        or ("bait", "prey") or ("exporter", "importer") or ("rater", "ratee");

    private static bool IsVertexWord(string stem) => stem is "id" or "node" or "nodeid" or "vertex" or "user"
        or "userid" or "numericid" or "name" or "person" or "gene" or "protein" or "author" or "item";

    private static bool IsRelation(string stem) =>
        stem is "friend" or "parent" or "follower" or "neighbor" or "neighbour" or "manager" or "contact" or "other";

    private static bool IsActor(string stem) => stem is "user" or "uid" or "customer" or "client" or "author" or "actor"
        or "student" or "member" or "visitor" or "reviewer" or "person" or "patient" or "session" or "order" or "basket"
        or "playlist" or "doc" or "document" or "cell" or "buyer" or "voter" or "reader" or "listener" or "player";

    private static bool IsThing(string stem) => stem is "item" or "iid" or "product" or "movie" or "film" or "paper"
        or "book" or "isbn" or "asin" or "sku" or "song" or "track" or "artist" or "tag" or "course" or "business"
        or "page" or "article" or "term" or "word" or "token" or "gene" or "drug" or "event" or "game" or "video"
        or "venue" or "anime" or "recipe" or "joke";
}
