namespace SymNmf.Exports;

/// <summary>The values of a dense matrix that has passed <see cref="Matrix.Read"/>.</summary>
internal static unsafe class DenseValues
{
    /// <summary>Row after row, in the type that they have. Values that are stored by columns are copied.</summary>
    public static BorrowedMemory<T> ByRows<T>(in Matrix matrix) where T : unmanaged, INumberBase<T> =>
        matrix.IsByColumns ? Copy<T, T>(matrix, transpose: true) : AsStored<T>(matrix);

    /// <summary>The values as <typeparamref name="T"/>, copied once if they are narrower or to be transposed.</summary>
    public static BorrowedMemory<T> Read<T>(in Matrix matrix, bool transpose) where T : unmanaged, INumberBase<T> =>
        matrix.ValueType switch
        {
            ValueKind.Half => Copy<Half, T>(matrix, transpose),
            ValueKind.Int8 => Copy<sbyte, T>(matrix, transpose),
            _ => transpose ? Copy<T, T>(matrix, transpose) : AsStored<T>(matrix),
        };

    private static BorrowedMemory<T> AsStored<T>(in Matrix matrix) where T : unmanaged =>
        Native.View<T>(matrix.Values, matrix.Rows * matrix.Columns, "values");

    private static BorrowedMemory<TTarget> Copy<TSource, TTarget>(in Matrix matrix, bool transpose)
        where TSource : unmanaged, INumberBase<TSource> where TTarget : unmanaged, INumberBase<TTarget>
    {
        long length = AsStored<TSource>(matrix).Length;
        if (length == 0)
            return default;
        var values = new LargeArray<TTarget>(length);
        var source = (TSource*)matrix.Values;
        fixed (TTarget* target = &values[0])
        {
            if (transpose)
            {
                Transpose(source, target, matrix.Columns, matrix.Rows);
            }
            else
            {
                for (long place = 0; place < length; place++)
                    target[place] = TTarget.CreateTruncating(source[place]);
            }
        }

        return values;
    }

    // In squares that fit the first cache, so that neither side is read or written a line at a time.
    private static void Transpose<TSource, TTarget>(TSource* source, TTarget* target, long lines, long width)
        where TSource : unmanaged, INumberBase<TSource> where TTarget : unmanaged, INumberBase<TTarget>
    {
        const int Side = 32;
        for (long left = 0; left < width; left += Side)
        {
            for (long top = 0; top < lines; top += Side)
            {
                long right = Math.Min(left + Side, width), bottom = Math.Min(top + Side, lines);
                for (long column = left; column < right; column++)
                {
                    for (long line = top; line < bottom; line++)
                        target[column * lines + line] = TTarget.CreateTruncating(source[line * width + column]);
                }
            }
        }
    }
}
