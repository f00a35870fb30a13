using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>A term weighs (1 + ln count) times its rarity. Documents keep their columns and their lengths.</summary>
/// <param name="rarities">That of each column, or 0 if the term was dropped.</param>
internal sealed class TermWeighting(double[] rarities) : Placement
{
    public double[] Rarities => rarities;

    public override int? Columns => rarities.Length;

    /// <summary>Weights under 1, as from an earlier tf-idf, stay as they are.</summary>
    public static double Damp(double count) => count > 1 ? 1 + Math.Log(count) : count;

    /// <summary>Checks the counts, and makes them sparse.</summary>
    public static CsrMatrix<T> Compress<T>(Job<T> job, StoredMatrix<T> counts)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Computation computation = job.Compute();
        EntryChecks<T>.Check(job.Executor, counts, refuseNegative: true, "the counts");
        computation.ThrowIfCancelled();
        return SparseRows<T>.Compress(computation, counts);
    }

    public double Weigh(int term, double count) => Damp(count) * rarities[term];

    public override StoredMatrix<T> Apply<T>(Job<T> job, StoredMatrix<T> table) =>
        TableRows<T>.Map(job.Compute(), Compress(job, table), null, Weigh);
}
