using SymNmf.IO.Columns;

namespace SymNmf.IO.Readings;

/// <summary>What the sampled values of two columns say about their being the ends of edges.</summary>
internal sealed class PairEvidence
{
    private const int FewestRows = 8;

    public PairEvidence(Column source, Column target)
    {
        int rows = source.Rows, loops = 0, rising = 0, runs = 0;
        HashSet<string> pairs = [];
        for (int row = 0; row < rows; row++)
        {
            (string one, string other) = (source.Values[row], target.Values[row]);
            pairs.Add(one + "\n" + other);
            loops += one == other ? 1 : 0;
            rising += (one.Length != other.Length ? other.Length - one.Length : string.CompareOrdinal(other, one)) > 0
                ? 1 : 0;
            runs += row == 0 || one != source.Values[row - 1] ? 1 : 0;
        }

        foreach (string id in source.Distinct)
            Shared += target.Distinct.Contains(id) ? 1 : 0;
        PairsRepeat = 2 * pairs.Count < rows;
        SharesIds = Shared > 0 && 10 * Shared >= Math.Min(source.Distinct.Count, target.Distinct.Count);
        if (rows < FewestRows || pairs.Count < 0.98 * rows || loops > 0.02 * rows)
            return;

        // Programs list a graph vertex by vertex, or each edge with its smaller end first. And where two
        // measurements would meet on the diagonal or repeat a pair by chance, a simple graph never does.
        double cells = (double)source.Distinct.Count * target.Distinct.Count;
        double byChance = (rows * (double)Shared + rows * (rows - 1) / 2.0) / cells;
        bool isGrouped = runs == source.Distinct.Count && runs < 0.8 * rows;
        bool isOrdered = rising == rows || rising == 0;
        bool avoidsChance = loops == 0 && pairs.Count == rows && byChance >= 4;
        LooksLikeGraph = SharesIds && (isGrouped || avoidsChance || (isOrdered && 2 * Shared >= source.Distinct.Count));
    }

    /// <summary>The number of values that both columns hold.</summary>
    public int Shared { get; }

    public bool SharesIds { get; }

    /// <summary>Whether most rows repeat an earlier pair, as two categories do.</summary>
    public bool PairsRepeat { get; }

    public bool LooksLikeGraph { get; }
}
