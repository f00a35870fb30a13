using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// The walk P = D⁻¹ B C Aᵀ from a document to a term to a document. A holds the weights and B their pattern; term e
/// has the spread ωₑ and cₑ = ωₑ / Σᵥ Aᵥₑ; document v has the degree dᵥ = Σ ωₑ over its terms. A distribution π is
/// held as x = π/d, which is near 1 everywhere, so that every document is resolved equally well.
/// </summary>
internal sealed unsafe class RandomWalk<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Computation computation;
    private readonly SparseRows<T> byDocument;
    private readonly SparseRows<T> byTerm;
    private readonly double* termFlows;

    /// <summary>Its vectors live in the arena's current scope.</summary>
    public RandomWalk(Computation computation, TermWeights<T> weights)
    {
        (this.computation, byDocument, byTerm) = (computation, weights.ByDocument, weights.ByTerm);
        termFlows = computation.Arena.Allocate<double>(byTerm.Rows);
        TermFactors = computation.Arena.Allocate<double>(byTerm.Rows);
        Degrees = computation.Arena.Allocate<double>(Size);
        computation.ForRows(byTerm.Rows, 16 * (byTerm.EntriesPerRow + 4), (in piece) => Spreads(piece.Start, piece.End, termFlows));
        computation.ForRows(Size, 16 * byDocument.EntriesPerRow, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int document = piece.Start; document < piece.End; document++)
                Degrees[document] = Gather<Off>(byDocument, document, termFlows);
        });
    }

    public int Size => byDocument.Rows;

    /// <summary>c.</summary>
    public double* TermFactors { get; }

    /// <summary>d, which is 0 for a document that the walk never visits.</summary>
    public double* Degrees { get; }

    /// <summary>One step: next = D⁻¹ A C Bᵀ current.</summary>
    public void Step(double* current, double* next)
    {
        computation.ForRows(byTerm.Rows, 8 * (byTerm.EntriesPerRow + 4), [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int term = piece.Start; term < piece.End; term++)
                termFlows[term] = TermFactors[term] * Gather<Off>(byTerm, term, current);
        });
        computation.ForRows(Size, 8 * (byDocument.EntriesPerRow + 4), [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int document = piece.Start; document < piece.End; document++)
                next[document] = Degrees[document] > 0 ? Gather<On>(byDocument, document, termFlows) / Degrees[document] : 0;
        });
    }

    /// <summary>One row, or its pattern, times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Gather<TWeighted>(SparseRows<T> matrix, int row, double* vector) where TWeighted : ISwitch
    {
        int* indices = matrix.Indices;
        T* values = matrix.Values;
        long entry = matrix.Starts[row], end = matrix.Starts[row + 1L];
        double first = 0, second = 0, third = 0, fourth = 0;
        for (; entry <= end - 4; entry += 4)
        {
            first += Term<TWeighted>(values + entry, vector[(uint)indices[entry]]);
            second += Term<TWeighted>(values + entry + 1, vector[(uint)indices[entry + 1]]);
            third += Term<TWeighted>(values + entry + 2, vector[(uint)indices[entry + 2]]);
            fourth += Term<TWeighted>(values + entry + 3, vector[(uint)indices[entry + 3]]);
        }

        for (; entry < end; entry++)
            first += Term<TWeighted>(values + entry, vector[(uint)indices[entry]]);
        return first + second + (third + fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Term<TWeighted>(T* weight, double value) where TWeighted : ISwitch => TWeighted.IsOn ? Precision<T>.ToDouble(*weight) * value : value;

    /// <summary>ω, the population standard deviation of a term's weights over all documents, zeros included; and c.</summary>
    [MethodImpl(Jit.Hot)]
    private void Spreads(int firstTerm, int endTerm, double* spreads)
    {
        for (int term = firstTerm; term < endTerm; term++)
        {
            var weights = new ReadOnlySpan<T>(byTerm.Values + byTerm.Starts[term], byTerm.Length(term));
            double sum = 0;
            foreach (T weight in weights)
                sum += Precision<T>.ToDouble(weight);
            double mean = sum / Size, squares = (Size - weights.Length) * mean * mean;
            foreach (T weight in weights)
                squares += (Precision<T>.ToDouble(weight) - mean) * (Precision<T>.ToDouble(weight) - mean);

            // A term with one weight in all documents has no spread but rounding, and joins nothing.
            double spread = Math.Sqrt(squares / Size);
            spreads[term] = spread > mean * (8 * Precision<T>.Epsilon + Size * Precision<double>.Epsilon) ? spread : 0;
            TermFactors[term] = spreads[term] > 0 ? spread / sum : 0;
        }
    }
}
