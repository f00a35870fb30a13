using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// ‖T‖², where Tᵤᵥ = aᵤaᵥ/2 · Σ (fᵤₑ + fᵥₑ) over the terms e that u and v share. It is a sum over the pairs of documents
/// that share a term, and equally over the pairs of terms that share a document. The first is cheap for rare terms and
/// the second for frequent ones, so the terms are split where the total is least.
/// </summary>
internal sealed unsafe class HypergraphNorm<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // The exact sum grows with n². Below this, an estimate costs nearly as much, and moves the residual in its third or
    // fourth decimal.
    private const double CheapSteps = 2e9;
    private const int MostFrequentTerms = 4096;

    private readonly HypergraphOperator<T> x;

    // A term is frequent if more documents than this hold it.
    private readonly long threshold = long.MaxValue;
    private readonly double steps;

    [MethodImpl(Jit.Hot)]
    public HypergraphNorm(HypergraphOperator<T> x)
    {
        this.x = x;
        SparseRows<T> byTerm = x.ByTerm;
        int[] termsOfLength = new int[x.Size + 1];
        double squaredLengths = 0, documentPairs = (double)x.Size * x.Size / 16;
        for (int term = 0; term < byTerm.Rows; term++)
        {
            termsOfLength[byTerm.Length(term)]++;
            documentPairs += (double)byTerm.Length(term) * byTerm.Length(term) / 2;
        }

        for (int document = 0; document < x.Size; document++)
            squaredLengths += (double)x.ByDocument.Length(document) * x.ByDocument.Length(document);

        // The frequent terms are taken to make up the same share of every document.
        steps = documentPairs;
        double share = 0;
        for (int length = x.Size, frequent = 0; length > 0 && (frequent += termsOfLength[length]) <= MostFrequentTerms; length--)
        {
            share += (double)termsOfLength[length] * length / byTerm.Entries;
            documentPairs -= termsOfLength[length] * (double)length * length / 2;
            double total = documentPairs + squaredLengths * share * (1 - share / 2) + (double)frequent * byTerm.Rows / 2;
            if (total < steps)
                (steps, threshold) = (total, length - 1);
        }
    }

    public bool IsCheap => steps <= CheapSteps;

    public double Estimate(Backend<T> backend)
    {
        using Arena.Scope scope = backend.Arena.Open();
        int width = Math.Min(SummaryProbe<T>.Width, x.Size);
        return SummaryProbe<T>.EstimateSquaredNorm(backend, x, backend.Arena.Matrix<T>(x.Size, width), backend.Arena.Matrix<T>(x.Size, width));
    }

    public double Exact(Computation computation) => Exact(computation, threshold);

    /// <summary>Every split gives the same value.</summary>
    [MethodImpl(Jit.Hot)]
    public double Exact(Computation computation, long mostDocumentsOfRareTerm)
    {
        using Arena.Scope scope = computation.Arena.Open();
        int* ranks = computation.Arena.Allocate<int>(x.ByTerm.Rows);
        int frequent = 0;
        for (int term = 0; term < x.ByTerm.Rows; term++)
            ranks[term] = x.ByTerm.Length(term) > mostDocumentsOfRareTerm ? frequent++ : -1;
        return DocumentPairs<T>.SquaredNorm(computation.Executor, x, ranks) + (frequent == 0 ? 0 : new TermPairs<T>(computation, x, ranks, frequent).Sum());
    }
}
