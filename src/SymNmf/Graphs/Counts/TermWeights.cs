using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>count · (ln((1 + n)/(1 + df)) + 1) for the kept terms, with documents of unit length, stored both by document and by term.</summary>
internal sealed unsafe class TermWeights<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CsrMatrix<T> counts;
    private readonly double[] rarities;

    public TermWeights(Computation computation, StoredMatrix<T> matrix, HypergraphOptions options)
    {
        options.Validate();
        EntryChecks<T>.Check(computation.Executor, matrix, refuseNegative: true, "the counts");
        computation.ThrowIfCancelled();
        counts = SparseRows<T>.Compress(computation, matrix);
        Terms = new(computation, counts, options);
        (ByDocument, ByTerm) = (new(counts.Rows, Terms.Kept.Length), new(Terms.Kept.Length, counts.Rows));
        rarities = new double[Terms.Kept.Length];
        LayOutTerms(computation.Arena);
        ByDocument.Fill(computation, (double)counts.ColumnIndices.Length / Math.Max(counts.Rows, 1), (document, terms, weights) =>
            terms == null ? Count(document) : Weigh(document, terms, weights));
        computation.ForTasks(Terms.Tallies.Length, 32.0 * ByTerm.Entries, (in piece) => Scatter(piece.Start));
    }

    public TermSelection<T> Terms { get; }

    /// <summary>The rarities by the columns of the counts, to weigh new documents with.</summary>
    public TermWeighting Weighting => new(Array.ConvertAll(Terms.Numbers, term => term < 0 ? 0 : rarities[term]));

    public SparseRows<T> ByDocument { get; }

    /// <summary>Each term's documents ascend.</summary>
    public SparseRows<T> ByTerm { get; }

    /// <summary>Also overwrites the tallies: each then says where its part starts within each kept term's row.</summary>
    [MethodImpl(Jit.Hot)]
    private void LayOutTerms(Arena arena)
    {
        for (int term = 0; term < ByTerm.Rows; term++)
        {
            int column = Terms.Kept[term], length = 0;
            foreach (int[] tally in Terms.Tallies)
                (tally[term], length) = (length, length + tally[column]);
            ByTerm.Starts[term + 1L] = length;
            rarities[term] = Math.Log((1.0 + counts.Rows) / (1.0 + length)) + 1;
        }

        ByTerm.AllocateEntries(arena);
    }

    [MethodImpl(Jit.Hot)]
    private int Count(int document)
    {
        ReadOnlySpan<int> columns = counts.RowColumns(document), numbers = Terms.Numbers;
        ReadOnlySpan<T> values = counts.RowValues(document);
        int count = 0;
        for (int entry = 0; entry < columns.Length; entry++)
        {
            if (values.IsEmpty || values[entry] > T.Zero)
                count += ~numbers[columns[entry]] >>> 31;
        }

        return count;
    }

    [MethodImpl(Jit.Hot)]
    private int Weigh(int document, int* terms, T* weights)
    {
        ReadOnlySpan<int> columns = counts.RowColumns(document), numbers = Terms.Numbers;
        ReadOnlySpan<T> values = counts.RowValues(document);
        ReadOnlySpan<double> rarity = rarities;
        int length = ByDocument.Length(document);

        // A dropped term is written too, and then overwritten, which saves a branch that cannot be predicted.
        for (int entry = 0, count = 0; count < length; entry++)
        {
            int term = terms[count] = numbers[columns[entry]];
            T value = weights[count] = values.IsEmpty ? T.One : values[entry];
            if (value > T.Zero)
                count += ~term >>> 31;
        }

        // Dividing by the largest count first keeps the squares in range.
        double largest = 1e-300, squares = 0;
        for (int entry = 0; entry < length; entry++)
            largest = double.MaxNative(largest, Precision<T>.ToDouble(weights[entry]));
        double scale = 1 / largest;
        for (int entry = 0; entry < length; entry++)
        {
            double weight = Precision<T>.ToDouble(weights[entry]) * scale * rarity[terms[entry]];
            squares += weight * weight;
        }

        double inverseLength = 1 / Math.Sqrt(squares);
        for (int entry = 0; entry < length; entry++)
            weights[entry] = Precision<T>.From(Precision<T>.ToDouble(weights[entry]) * scale * rarity[terms[entry]] * inverseLength);
        return length;
    }

    [MethodImpl(Jit.Hot)]
    private void Scatter(int part)
    {
        int[] places = Terms.Tallies[part];
        long* termStarts = ByTerm.Starts;
        int* terms = ByDocument.Indices, documents = ByTerm.Indices;
        T* source = ByDocument.Values, target = ByTerm.Values;
        for (int document = Terms.FirstDocument(part), last = Terms.FirstDocument(part + 1); document < last; document++)
        {
            for (long entry = ByDocument.Starts[document], end = ByDocument.Starts[document + 1L]; entry < end; entry++)
            {
                // Every entry goes to another row. Past the last entry this reads zero padding.
                long upcoming = termStarts[terms[entry + 12]] + places[terms[entry + 12]];
                Prefetch.ToFirstLevel(documents + upcoming);
                Prefetch.ToFirstLevel(target + upcoming);
                long place = termStarts[terms[entry]] + places[terms[entry]]++;
                documents[place] = document;
                target[place] = source[entry];
            }
        }
    }
}
