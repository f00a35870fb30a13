using System.Runtime.InteropServices;

namespace SymNmf.Neighbors;

/// <summary>
/// Keys of sparse points. The columns of a block are spread over a small dense table, with a line for each term that
/// they have, so that each entry of a row meets all the columns in one multiply-add. Line 0 stays zero.
/// </summary>
internal sealed unsafe class SparseMeasure : PairMeasure
{
    private readonly SharedTerms terms;
    private readonly bool isWide;
    private readonly long tableLength;

    public SparseMeasure(SearchRun run, SharedTerms terms)
    {
        (this.terms, isWide) = (terms, run.Executor.UsesWideVectors);
        long longest = 0;
        for (int point = 0; point < terms.Points.Count; point++)
            longest = Math.Max(longest, terms[point]->Length);
        tableLength = (Math.Min(longest * Width, terms.Count) + 1) * Width;
    }

    public override long ScratchBytes => (4 * (tableLength + terms.Count) + 63) & -64;

    public override double PairWork => terms.Points.KeyWork / 16;

    public override float Resolution(int point) => 1e-4f * terms[point]->Squares + 1e-24f;

    [MethodImpl(Jit.Hot)]
    public override void Measure(int* rows, int rowCount, int* columns, int columnCount, float* keys, byte* scratch)
    {
        Check.That(columnCount is > 0 and <= Width);
        float* table = (float*)scratch, squares = stackalloc float[Width];
        int* lines = (int*)(table + tableLength);
        int used = 0;
        for (int column = 0; column < columnCount; column++)
        {
            SharedTerms.Row* point = terms[columns[column]];
            Prefetch.ToSecondLevel(terms[columns[Math.Min(column + 2, columnCount - 1)]]->Entries, 512);
            squares[column] = point->Squares;
            for (SharedTerms.Entry* entry = point->Entries, end = entry + point->Length; entry < end; entry++)
            {
                // Whether a term is new cannot be predicted, so there is no branch on it.
                int line = lines[entry->Index], isNew = line == 0 ? 1 : 0;
                used += isNew;
                lines[entry->Index] = line |= used & -isNew;
                Check.Within((long)line * Width, Width, tableLength);
                table[(long)line * Width + column] = entry->Value;
            }
        }

        if (isWide)
            Multiply<Wide<float>>(rows, rowCount, table, lines, squares, keys);
        else
            Multiply<Portable<float>>(rows, rowCount, table, lines, squares, keys);

        NativeMemory.Clear(table + Width, (nuint)used * Width * sizeof(float));
        for (int column = 0; column < columnCount; column++)
        {
            SharedTerms.Row* point = terms[columns[column]];
            for (SharedTerms.Entry* entry = point->Entries, end = entry + point->Length; entry < end; entry++)
                lines[entry->Index] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TVector>(float* keys, float* squares, TVector own, TVector dots)
        where TVector : unmanaged, IVector<TVector, float> =>
        TVector.Store(keys, TVector.Load(squares) + own - (dots + dots));

    /// <summary>Each sum runs over the shared terms in their one order, and the other terms add exactly 0.</summary>
    [MethodImpl(Jit.Hot)]
    private void Multiply<TVector>(int* rows, int rowCount, float* table, int* lines, float* squares, float* keys)
        where TVector : unmanaged, IVector<TVector, float>
    {
        int lanes = TVector.Count;
        for (int row = 0; row < rowCount; row++, keys += Width)
        {
            SharedTerms.Row* point = terms[rows[row]];
            Prefetch.ToSecondLevel(terms[rows[Math.Min(row + 2, rowCount - 1)]]->Entries, 512);
            for (int lane = 0; lane < Width; lane += 4 * lanes)
            {
                TVector sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (SharedTerms.Entry* entry = point->Entries, end = entry + point->Length; entry < end; entry++)
                {
                    float* line = table + (long)lines[entry->Index] * Width + lane;
                    TVector value = TVector.Create(entry->Value);
                    sum0 = TVector.MultiplyAdd(value, TVector.Load(line), sum0);
                    sum1 = TVector.MultiplyAdd(value, TVector.Load(line + lanes), sum1);
                    if (4 * TVector.Count > Width)
                        continue;
                    sum2 = TVector.MultiplyAdd(value, TVector.Load(line + 2 * lanes), sum2);
                    sum3 = TVector.MultiplyAdd(value, TVector.Load(line + 3 * lanes), sum3);
                }

                TVector own = TVector.Create(point->Squares);
                Store(keys + lane, squares + lane, own, sum0);
                Store(keys + lane + lanes, squares + lane + lanes, own, sum1);
                if (4 * TVector.Count > Width)
                    continue;
                Store(keys + lane + 2 * lanes, squares + lane + 2 * lanes, own, sum2);
                Store(keys + lane + 3 * lanes, squares + lane + 3 * lanes, own, sum3);
            }
        }
    }
}
