using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>
/// T = ½ diag(a) (B Fᵀ + F Bᵀ) diag(a), where F is sparse, documents × terms, and B is its pattern. A product makes
/// one pass over the terms and one over the documents, and each pass serves both B and F.
/// </summary>
internal sealed unsafe class HypergraphOperator<T>(SparseRows<T> byDocument, SparseRows<T> byTerm) : BuiltInOperator<T>(byDocument.Rows)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LargeArray<T> scales = new(byDocument.Rows);

    /// <summary>F.</summary>
    public SparseRows<T> ByDocument => byDocument;

    /// <summary>Fᵀ.</summary>
    public SparseRows<T> ByTerm => byTerm;

    /// <summary>a, which is 0 for an empty document.</summary>
    public T* Scales => (T*)Unsafe.AsPointer(ref scales.First);

    /// <summary>The entries are ours and do not change, so the builder summarises them once.</summary>
    public MatrixSummary Summary { get; set; }

    internal override OperatorTraits Traits =>
        new("a hypergraph", 4 * byDocument.EntriesPerRow, StoredBytes, CanSample: false);

    private long StoredBytes => byDocument.Bytes + byTerm.Bytes + (long)Size * sizeof(T);

    [MethodImpl(Jit.Hot)]
    public double DiagonalEntry(int document)
    {
        double sum = 0, scale = Precision<T>.ToDouble(scales[document]);
        for (long entry = byDocument.Starts[document], end = byDocument.Starts[document + 1L]; entry < end; entry++)
            sum += Precision<T>.ToDouble(byDocument.Values[entry]);
        return scale * scale * sum;
    }

    internal override MatrixSummary Prepare(Backend<T> backend) => Summary;

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind) =>
        Sizing.Block<T>(Size + 2.0 * byTerm.Rows, PassColumns(width, Sizing.Lanes<T>()));

    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(Size, Size, block, result);
        Executor executor = backend.Executor;
        int lanes = executor.Lanes<T>();
        for (int column = 0; column < block.Columns; column += 3 * lanes)
        {
            using Arena.Scope scope = backend.Arena.Open();
            int padded = PassColumns(block.Columns - column, lanes), width = Math.Min(padded, block.Columns - column);
            var pass = new Pass(this, Stage.Scale, block, result, backend.Arena.Matrix<T>(Size, padded), backend.Arena.Matrix<T>(byTerm.Rows, 2 * padded), column, width);
            executor.ForRows<T, Pass>(pass, Size, 8 * padded);
            executor.ForRows<T, Pass>(pass with { Stage = Stage.Terms }, byTerm.Rows, (byTerm.EntriesPerRow + 2) * (2 * padded + 16));
            executor.ForRows<T, Pass>(pass with { Stage = Stage.Documents }, Size, (byDocument.EntriesPerRow + 2) * (2 * padded + 16));
        }
    }

    /// <summary>A pass takes up to three vectors. Padding to whole ones keeps every gather aligned.</summary>
    private static int PassColumns(int columns, int lanes) => Math.Min(3, (columns + lanes - 1) / lanes) * lanes;

    private enum Stage
    {
        /// <summary>scaled = diag(a) · block.</summary>
        Scale,

        /// <summary>sums = [Fᵀ · scaled, Bᵀ · scaled].</summary>
        Terms,

        /// <summary>result = ½ diag(a) (B · the first half of the sums + F · the second).</summary>
        Documents,
    }

    private readonly struct Pass(HypergraphOperator<T> x, Stage stage, MatrixView<T> block, MatrixView<T> result, MatrixView<T> scaled, MatrixView<T> sums, int column, int width) : IJob<T>
    {
        private const int Lookahead = 16;

        public Stage Stage { get; init; } = stage;

        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            if (width <= TVector.Count)
                Rows<TVector, One>(piece.Start, piece.End);
            else if (width <= 2 * TVector.Count)
                Rows<TVector, Two>(piece.Start, piece.End);
            else
                Rows<TVector, Three>(piece.Start, piece.End);
        }

        /// <summary>Sums the gathered rows both plainly and weighted. With <typeparamref name="TPaired"/>, the weighted sum takes the second half of each.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Gather<TVector, TWidth, TPaired>(SparseRows<T> matrix, int row, T* source, ref Triple<TVector, T, TWidth> plain, ref Triple<TVector, T, TWidth> weighted)
            where TVector : unmanaged, IVector<TVector, T>
            where TWidth : IConstant
            where TPaired : ISwitch
        {
            int* indices = matrix.Indices;
            T* values = matrix.Values;
            TVector one = TVector.Create(T.One);
            nint stride = (TPaired.IsOn ? 2 : 1) * TWidth.Value * TVector.Count;
            for (long entry = matrix.Starts[row], end = matrix.Starts[row + 1L]; entry < end; entry++)
            {
                // Only the sums of the terms outgrow L2. Past the last entry this reads zero padding.
                for (int offset = 0; TPaired.IsOn && offset < 2 * TWidth.Value * sizeof(TVector); offset += 64)
                    Prefetch.ToFirstLevel((byte*)(source + indices[entry + Lookahead] * stride) + offset);
                T* address = source + indices[entry] * stride;
                Triple<TVector, T, TWidth> gathered = default;
                gathered.Load(address, default, false);
                plain.AddProduct(one, in gathered);
                if (TPaired.IsOn)
                    gathered.Load(address + TWidth.Value * TVector.Count, default, false);
                weighted.AddProduct(TVector.Create(values[entry]), in gathered);
            }
        }

        [MethodImpl(Jit.Hot)]
        private void Rows<TVector, TWidth>(int first, int end)
            where TVector : unmanaged, IVector<TVector, T>
            where TWidth : IConstant
        {
            TVector mask = TVector.FirstLanes(width - (TWidth.Value - 1) * TVector.Count);
            T* scales = x.Scales;
            for (int row = first; row < end; row++)
            {
                Triple<TVector, T, TWidth> plain = default, weighted = default, total = default;
                if (Stage == Stage.Scale)
                {
                    plain.Load(block.Row(row) + column, mask, true);
                    total.AddProduct(TVector.Create(scales[row]), in plain);
                    total.Store(scaled.Row(row), mask, false);
                }
                else if (Stage == Stage.Terms)
                {
                    Gather<TVector, TWidth, Off>(x.ByTerm, row, scaled.Data, ref plain, ref weighted);
                    weighted.Store(sums.Row(row), mask, false);
                    plain.Store(sums.Row(row) + scaled.Columns, mask, false);
                }
                else
                {
                    Gather<TVector, TWidth, On>(x.ByDocument, row, sums.Data, ref plain, ref weighted);
                    TVector half = TVector.Create(Precision<T>.From(0.5) * scales[row]);
                    total.AddProduct(half, in plain);
                    total.AddProduct(half, in weighted);
                    total.Store(result.Row(row) + column, mask, true);
                }
            }
        }
    }
}
