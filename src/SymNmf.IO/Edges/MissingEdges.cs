using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>Applies <see cref="ReadOptions.Missing"/> to edges, and counts what it costs.</summary>
internal sealed class MissingEdges(ReadContext context)
{
    private string first = "";
    private long zeros;

    /// <summary>How many edges were left out.</summary>
    public long Count { get; private set; }

    private MissingValues Rule => context.Options.Missing;

    /// <summary>Whether the edge is to be left out for this end.</summary>
    public bool LacksEnd(ReadOnlySpan<byte> id, long line, int column)
    {
        if (id.IsEmpty && Rule != MissingValues.Drop)
        {
            throw context.Error(line, $"an edge needs two ends, and column {column + 1} is empty. "
                + "Complete the line, or leave out such lines with --missing drop.");
        }

        if (!id.IsEmpty && (Rule == MissingValues.Keep || !NumberSpelling.IsMissingId(id)))
            return false;
        if (Count++ == 0)
            first = $"{(id.IsEmpty ? "an empty end" : ReadContext.Show(TextEncoding.Decode(id)))} on line {line}";
        return true;
    }

    /// <summary>Returns false if a missing weight must be refused. A null weight leaves the edge out.</summary>
    public bool MendsWeight(long line, out double? weight)
    {
        weight = Rule == MissingValues.Zero ? 0 : null;
        zeros += Rule == MissingValues.Zero ? 1 : 0;
        if (Rule == MissingValues.Drop && Count++ == 0)
            first = $"the weight on line {line}";
        return Rule is MissingValues.Drop or MissingValues.Zero;
    }

    public void Report()
    {
        if (zeros > 0)
            context.Notes.Add($"{Plural.Of(zeros, "missing weight was", "missing weights were")} taken for 0.");
        string dropped = $"{Plural.Of(Count, "edge was", "edges were")} left out for a missing";
        if (Count > 0 && Rule == MissingValues.Drop)
        {
            context.Notes.Add($"{dropped} value, such as {first}.");
        }
        else if (Count > 0)
        {
            context.Warn(ReadWarning.Missing, $"{dropped} end, such as {first}. If that is the name of a vertex, "
                + "add --missing keep; if not, --missing drop silences this.");
        }
    }
}
