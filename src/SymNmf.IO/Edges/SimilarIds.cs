using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>Finds ids that are kept apart as typed, though they look like spellings of one.</summary>
internal static class SimilarIds
{
    private const int MostComparedByCase = 100_000;

    public static void Report(VertexIds ids, ReadContext context)
    {
        int first = ids.Count - ids.TextCount;
        if (ids.TextCount == 0 || WarnOfTwins(ids, first, context))
            return;
        if (first > 0 && (2 * ids.TextCount <= ids.Count || NumberSpelling.IsNumber(ids.Bytes(first))))
        {
            string odd = Plural.Of(
                ids.TextCount, "id is not a plain whole number:", "ids are not plain whole numbers, such as");
            context.Notes.Add($"{odd} {ReadContext.Show(ids[first])}. Ids are text, so each is a vertex of its own.");
            return;
        }

        Dictionary<string, string> spellings = new(StringComparer.OrdinalIgnoreCase);
        for (int row = first; row < ids.Count && spellings.Count < MostComparedByCase; row++)
        {
            string id = ids[row], plain = id.TrimEnd('.');
            if (!spellings.TryAdd(plain, id))
            {
                context.Notes.Add(Sentence(spellings[plain], id));
                return;
            }
        }
    }

    /// <summary>Twins are the same number, such as 1 and 1.0, or the same letters in two Unicode forms.</summary>
    private static bool WarnOfTwins(VertexIds ids, int first, ReadContext context)
    {
        Dictionary<string, int> seen = [];
        (int Count, int One, int Other) twins = default;
        for (int row = first; row < ids.Count; row++)
        {
            ReadOnlySpan<byte> id = ids.Bytes(row);
            int twin = -1;
            string? key = null;
            if (id[0] <= '9' && id.Length <= 32 && PlainNumber.TryParse(id, out double number)
                && double.IsInteger(number) && Math.Abs(number) < 1e15)
            {
                twin = number is >= 0 and <= int.MaxValue ? ids.RowOf((int)number) : -1;
                key = number.ToString(CultureInfo.InvariantCulture);
            }
            else if (!Ascii.IsValid(id))
            {
                key = Accents.Decompose(ids[row]);
            }

            context.Reserve(key is null ? 0 : 80 + 2 * key.Length);
            if (twin < 0 && key is not null && !seen.TryAdd(key, row))
                twin = seen[key];
            if (twin >= 0)
                twins = twins.Count == 0 ? (1, twin, row) : twins with { Count = twins.Count + 1 };
        }

        if (twins.Count > 0)
        {
            string more = twins.Count > 1 ? $" So are {Plural.Of(twins.Count - 1, "more pair")}." : "";
            context.Warn(ReadWarning.SimilarIds, Sentence(ids[twins.One], ids[twins.Other]) + more
                + " If they are one, spell numbers alike, and bring names to one Unicode form such as NFC.");
        }

        return twins.Count > 0;
    }

    private static string Sentence(string one, string other) =>
        $"The ids {ReadContext.Show(one)} and {ReadContext.Show(other)} are spelled nearly alike, "
        + "but are different vertices.";
}
