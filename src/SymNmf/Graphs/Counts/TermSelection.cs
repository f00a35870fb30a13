using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Counts the documents that hold each term, and picks the terms to keep.</summary>
internal sealed unsafe class TermSelection<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CsrMatrix<T> counts;

    public TermSelection(Computation computation, CsrMatrix<T> counts, HypergraphOptions options)
    {
        this.counts = counts;

        // What is held is the most at any thread count, so that the limit refuses alike on all.
        computation.Arena.Hold(2.0 * counts.ColumnIndices.Length + 32.0 * counts.Columns, "Counting the terms");

        // The tallies are integers, so the number of parts changes no result.
        int parts = (int)Math.Clamp(counts.ColumnIndices.Length / (2L * counts.Columns + 4096), 1, 2 * computation.Executor.Threads);
        Tallies = new int[parts][];
        computation.ForTasks(parts, 16.0 * counts.ColumnIndices.Length, (in piece) => Tallies[piece.Start] = Tally(piece.Start));
        Frequencies = new int[counts.Columns];
        foreach (int[] tally in Tallies)
            Add(tally);

        // The nudge keeps 0.29 · 100 from rounding down to 28.
        (Least, Most) = (options.MinDocuments, (int)(options.MaxDocumentFraction * counts.Rows * (1 + 1e-12)));
        if (Most < counts.Rows && EmptiesMostDocuments())
            (Most, IsRelaxed) = (counts.Rows, true);
        if (Least > 1 && EmptiesMostDocuments())
            (Least, IsRelaxed) = (1, true);
        Numbers = new int[counts.Columns];
        Kept = Number();
    }

    /// <summary>For each part of the documents, how many of them hold each column.</summary>
    public int[][] Tallies { get; }

    /// <summary>How many documents hold each column.</summary>
    public int[] Frequencies { get; }

    /// <summary>The place of each column among the kept terms, or −1.</summary>
    public int[] Numbers { get; }

    public int[] Kept { get; }

    public int Least { get; }

    public int Most { get; }

    public bool IsRelaxed { get; }

    public int FirstDocument(int part) => (int)((long)part * counts.Rows / Tallies.Length);

    private bool Keeps(int column) => Frequencies[column] >= Least && Frequencies[column] <= Most;

    [MethodImpl(Jit.Hot)]
    private int[] Tally(int part)
    {
        int[] tally = new int[counts.Columns];
        for (int document = FirstDocument(part), end = FirstDocument(part + 1); document < end; document++)
        {
            ReadOnlySpan<int> columns = counts.RowColumns(document);
            ReadOnlySpan<T> values = counts.RowValues(document);
            for (int entry = 0; entry < columns.Length; entry++)
                tally[columns[entry]] += values.IsEmpty || values[entry] > T.Zero ? 1 : 0;
        }

        return tally;
    }

    [MethodImpl(Jit.Hot)]
    private void Add(int[] tally)
    {
        for (int column = 0; column < tally.Length; column++)
            Frequencies[column] += tally[column];
    }

    /// <summary>Whether over half of the documents that have terms would lose them all.</summary>
    [MethodImpl(Jit.Hot)]
    private bool EmptiesMostDocuments()
    {
        int balance = 0;
        for (int document = 0; document < counts.Rows; document++)
        {
            ReadOnlySpan<int> columns = counts.RowColumns(document);
            ReadOnlySpan<T> values = counts.RowValues(document);
            int vote = 0;
            for (int entry = 0; entry < columns.Length && vote >= 0; entry++)
            {
                if (values.IsEmpty || values[entry] > T.Zero)
                    vote = Keeps(columns[entry]) ? -1 : 1;
            }

            balance += vote;
        }

        return balance > 0;
    }

    [MethodImpl(Jit.Hot)]
    private int[] Number()
    {
        var kept = new List<int>();
        for (int column = 0; column < Numbers.Length; column++)
        {
            Numbers[column] = Keeps(column) ? kept.Count : -1;
            if (Numbers[column] >= 0)
                kept.Add(column);
        }

        return [.. kept];
    }
}
