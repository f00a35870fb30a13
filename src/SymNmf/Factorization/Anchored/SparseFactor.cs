using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>
/// A factor H with at most <see cref="Width"/> non-zeros a row, by ascending column. Row i is stored multiplied by
/// its scale sᵢ = dᵢ^−½, so that a product with D^−½ A D^−½ gathers nothing but the row.
/// </summary>
internal readonly unsafe struct SparseFactor<T>(Arena arena, int rows, int columns, int width, T* scales)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<Entry> entries = arena.Take<Entry>((long)rows * width);

    public int Rows => rows;

    public int Columns => columns;

    public int Width => width;

    public static double Bytes(int rows, int width) => (double)rows * width * sizeof(Entry);

    /// <summary>
    /// The <see cref="Width"/> places of a row. Those not in use come last, as <see cref="Entry.Unused"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Entry* Row(int row) => entries.Slice((long)row * width, width).Data;

    /// <summary>What turns a stored value of this row into an entry of H.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Unscale(int row) => 1 / Precision<T>.ToDouble(scales[row]);

    /// <summary>H itself, in memory of its own. It is not interrupted.</summary>
    public CsrMatrix<T> ToMatrix(Executor executor)
    {
        using Interruption.Suspension whole = executor.Interruption.Suspend();
        var result = new SparseRows<T>(rows, columns);
        executor.ForRows<T, CopyJob>(new(this, scales, result), rows, 4 * width);
        result.AllocateEntries(executor.Arena);
        executor.ForRows<T, CopyJob>(new(this, scales, result), rows, 16 * width);
        return result.ToMatrix();
    }

    public readonly record struct Entry(int Column, T Value)
    {
        /// <summary>Each place has a negative column of its own, so that adding up a row need not skip any.</summary>
        public static Entry Unused(int place) => new(~place, default);

        /// <summary>Arithmetic on this, unlike that on <typeparamref name="T"/>, can be precompiled.</summary>
        public double Wide => Precision<T>.ToDouble(Value);
    }

    /// <summary>Counts the entries of each row, or once there is room for them, copies them.</summary>
    private readonly struct CopyJob(SparseFactor<T> factor, T* scales, SparseRows<T> result) : IJob<T>
    {
        [MethodImpl(Jit.Hot), Precompiled]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            long* starts = result.Starts;
            int* indices = result.Indices;
            T* values = result.Values;
            for (int row = piece.Start; indices == null && row < piece.End; row++)
            {
                int count = 0;
                for (int place = 0; place < factor.Width; place++)
                    count += factor.Row(row)[place].Column >= 0 ? 1 : 0;
                starts[row + 1L] = count;
            }

            for (int row = piece.Start; indices != null && row < piece.End; row++)
            {
                Entry* entry = factor.Row(row);
                double scale = Precision<T>.ToDouble(scales[row]);
                for (long place = starts[row], end = starts[row + 1L]; place < end; place++, entry++)
                    (indices[place], values[place]) = (entry->Column, Precision<T>.From(entry->Wide / scale));
            }
        }
    }
}
