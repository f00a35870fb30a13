using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// From term weights to the operator. With x = π/d, the entries of M = Φ^½ P Φ^−½ are aᵤaᵥ Σₑ Bᵤₑ fᵥₑ, where
/// a = √(x/d) and fᵥₑ = cₑAᵥₑ/xᵥ. The weights A are overwritten by f.
/// </summary>
internal static unsafe class HypergraphBuilder<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Hypergraph<T> Build(Backend<T> backend, Computation computation, TermWeights<T> weights, bool? exactNorm)
    {
        using Arena.Scope scope = backend.Arena.Open();
        var walk = new RandomWalk<T>(computation, weights);
        var empty = new List<int>();
        for (int document = 0; document < walk.Size; document++)
        {
            if (walk.Degrees[document] == 0)
                empty.Add(document);
        }

        if (empty.Count == walk.Size)
            throw new ArgumentException("No term tells the documents apart: they are all empty or all alike. The counts need one row for each document and one column for each term.");
        double* x = backend.Arena.Allocate<double>(walk.Size);
        double error = StationaryVector<T>.Find(backend.Arena, walk, x);
        var matrix = new HypergraphOperator<T>(weights.ByDocument, weights.ByTerm);
        double largestDiagonal, sum;
        computation.ForRows(walk.Size, 16 * weights.ByDocument.EntriesPerRow, (in piece) => ScaleDocuments(matrix, walk, x, in piece), 0, new(&largestDiagonal, 0, 1));
        computation.ForRows(weights.ByTerm.Rows, 16 * weights.ByTerm.EntriesPerRow, (in piece) => ScaleTerms(matrix, walk, x, in piece), 0, new(&sum, 1));

        var norm = new HypergraphNorm<T>(matrix);
        bool isExact = exactNorm ?? norm.IsCheap;
        double squaredNorm = isExact ? norm.Exact(computation) : norm.Estimate(backend);
        computation.ThrowIfCancelled();
        if (!double.IsFinite(squaredNorm))
            throw NumericFaults.Overflow();

        // T ≥ 0, and (T√π)ᵥ/√πᵥ = (1 + (πP)ᵥ/πᵥ)/2 ≤ 1 + error/2, which bounds the spectral radius (Collatz–Wielandt).
        matrix.Summary = new() { SquaredNorm = squaredNorm, Maximum = largestDiagonal, Sum = sum, IsNormEstimated = !isExact, EigenvalueBound = 1 + error / 2 };
        return new(matrix, weights.Terms, [.. empty], error);
    }

    /// <summary>Leaves the largest diagonal entry in the totals, and 1/x in place of x.</summary>
    [MethodImpl(Jit.Hot)]
    private static void ScaleDocuments(HypergraphOperator<T> matrix, RandomWalk<T> walk, double* x, in Piece piece)
    {
        SparseRows<T> rows = matrix.ByDocument;
        for (int document = piece.Start; document < piece.End; document++)
        {
            matrix.Scales[document] = x[document] > 0 ? Precision<T>.From(Math.Sqrt(x[document] / walk.Degrees[document])) : T.Zero;
            double inverse = x[document] = x[document] > 0 ? 1 / x[document] : 0;
            for (long entry = rows.Starts[document], end = rows.Starts[document + 1L]; entry < end; entry++)
                rows.Values[entry] = Precision<T>.From(Precision<T>.ToDouble(rows.Values[entry]) * walk.TermFactors[rows.Indices[entry]] * inverse);
            *piece.Totals = Math.Max(*piece.Totals, matrix.DiagonalEntry(document));
        }
    }

    /// <summary>Leaves 1ᵀT1 = Σₑ (Σᵥ aᵥ)(Σᵥ aᵥfᵥₑ) in the totals.</summary>
    [MethodImpl(Jit.Hot)]
    private static void ScaleTerms(HypergraphOperator<T> matrix, RandomWalk<T> walk, double* inverses, in Piece piece)
    {
        SparseRows<T> rows = matrix.ByTerm;
        for (int term = piece.Start; term < piece.End; term++)
        {
            double plain = 0, weighted = 0, factor = walk.TermFactors[term];
            for (long entry = rows.Starts[term], end = rows.Starts[term + 1L]; entry < end; entry++)
            {
                int document = rows.Indices[entry];
                double value = Precision<T>.ToDouble(rows.Values[entry]) * factor * inverses[document], scale = Precision<T>.ToDouble(matrix.Scales[document]);
                rows.Values[entry] = Precision<T>.From(value);
                plain += scale;
                weighted += scale * value;
            }

            *piece.Totals += plain * weighted;
        }
    }
}
