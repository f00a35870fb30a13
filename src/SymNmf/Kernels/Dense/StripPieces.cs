namespace SymNmf.Kernels;

/// <summary>
/// Runs the wide kernel on a strip in pieces of a few hundred columns, so that what its many passes read again is still
/// in cache. The sums along a row are put aside between pieces and taken up unrounded, so the bits are those of the
/// whole strip.
/// </summary>
internal static unsafe class StripPieces<TVector, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rows = Strip<T>.MostRows;

    // So much of the rank is done at a time, which bounds the sums that are put aside on the stack.
    private const int GroupBytes = 512;

    [SkipLocalsInit]
    [MethodImpl(Jit.Hot)]
    public static void Apply(in Strip<T> strip, int mostWidth)
    {
        T** table = stackalloc T*[2 * Rows];
        byte* room = stackalloc byte[Rows * GroupBytes + 64];
        int pieces = (strip.Width + mostWidth - 1) / mostWidth;
        int width = ((strip.Width + pieces - 1) / pieces + 15) & -16;
        int groupColumns = GroupBytes / sizeof(T);
        Strip<T> piece = strip;
        piece.Rows = table;
        piece.Unfinished = (T*)(((nint)room + 63) & -64);
        piece.NarrowColumns = 0;
        for (int column = 0; column < strip.WideColumns; column += groupColumns)
        {
            piece.WideColumns = Math.Min(groupColumns, strip.WideColumns - column);
            piece.RowInput = strip.RowInput.WideFrom(0, column);
            piece.RowOutput = strip.RowOutput.WideFrom(0, column);
            for (int first = 0; first < strip.Width; first += width)
            {
                piece.Width = Math.Min(width, strip.Width - first);
                (piece.Resumes, piece.Continues) = (first > 0, first + width < strip.Width);
                piece.ColumnInput = strip.ColumnInput.WideFrom(first * strip.WideStride, column);
                piece.ColumnOutput = strip.ColumnOutput.WideFrom(first * strip.WideStride, column);
                bool isLast = !piece.Continues && column + groupColumns >= strip.WideColumns;
                piece.UpcomingCount = isLast ? strip.UpcomingCount : Rows;
                for (int row = 0, next = piece.Continues ? first + width : 0; row < Rows; row++)
                {
                    table[row] = strip.Rows[row] + first;
                    table[Rows + row] = isLast ? strip.Rows[Rows + row] : strip.Rows[row] + next;
                }

                piece.ApplyWhole<TVector>();
            }
        }
    }
}
