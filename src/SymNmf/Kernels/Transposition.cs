namespace SymNmf.Kernels;

/// <summary>
/// Moves between row-major rows and panels, in which each lane is one row and each vector one column.
/// Rows come in whole vectors, and the panel has room for <see cref="Panels.Pad"/> of the columns. Unless the rows
/// are tight, the row-major side must have a spare vector at its end.
/// </summary>
internal static unsafe class Transposition<TVector, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether rows of this length are moved without touching anything past their end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsTight(int columns) => columns % TVector.Count == 0 || columns == 4;

    [MethodImpl(Jit.Hot)]
    public static void ToPanel(T* rowMajor, int rows, int columns, T* panel, nint panelStride)
    {
        // Rows of four fill four vectors. A shuffle rotates the bits of each place by one, and the row's bits must go last.
        if (columns == 4 && TVector.Count > 4)
        {
            for (T* end = panel + rows; panel < end; panel += TVector.Count, rowMajor += Quad<TVector, T>.Count)
            {
                Quad<TVector, T> values = Shuffle(Shuffle(Shuffle(Quad<TVector, T>.Load(rowMajor))));
                Quad<TVector, T>.Store(panel, panelStride, TVector.Count == 16 ? Shuffle(values) : values);
            }

            return;
        }

        for (int row = 0; row < rows; row += TVector.Count)
        {
            for (int column = 0; column < columns; column += TVector.Count)
                Square(rowMajor + (nint)row * columns + column, columns, panel + column * panelStride + row, panelStride);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void FromPanel(T* panel, nint panelStride, T* rowMajor, int rows, int columns)
    {
        if (columns == 4 && TVector.Count > 4)
        {
            for (T* end = panel + rows; panel < end; panel += TVector.Count, rowMajor += Quad<TVector, T>.Count)
                Quad<TVector, T>.Store(rowMajor, Shuffle(Shuffle(Quad<TVector, T>.Load(panel, panelStride))));
            return;
        }

        // The last square of a row spills into the next row, so it goes first and is then overwritten.
        for (int row = 0; row < rows; row += TVector.Count)
        {
            for (int column = (columns - 1) & -TVector.Count; column >= 0; column -= TVector.Count)
                Square(panel + column * panelStride + row, panelStride, rowMajor + (nint)row * columns + column, columns);
        }
    }

    /// <summary>Transposes Count × Count values, on narrower vectors by log₂(Count) perfect shuffles of the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Square(T* source, nint sourceStride, T* target, nint targetStride)
    {
        if (sizeof(TVector) == 64 && typeof(T) == typeof(double))
        {
            WideSquare.Transpose((double*)source, sourceStride, (double*)target, targetStride);
        }
        else if (sizeof(TVector) == 64)
        {
            WideSquare.Transpose((float*)source, sourceStride, (float*)target, targetStride);
        }
        else if (TVector.Count == 2)
        {
            TVector top = TVector.Load(source), bottom = TVector.Load(source + sourceStride);
            TVector.Store(target, TVector.ZipLow(top, bottom));
            TVector.Store(target + targetStride, TVector.ZipHigh(top, bottom));
        }
        else if (TVector.Count == 4)
        {
            Quad<TVector, T>.Store(target, targetStride, Shuffle(Shuffle(Quad<TVector, T>.Load(source, sourceStride))));
        }
        else
        {
            SquareOfEight(source, sourceStride, target, targetStride);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SquareOfEight(T* source, nint sourceStride, T* target, nint targetStride)
    {
        Quad<TVector, T> top = Quad<TVector, T>.Load(source, sourceStride), bottom = Quad<TVector, T>.Load(source + 4 * sourceStride, sourceStride);
        Shuffle(top, bottom, out top, out bottom);
        Shuffle(top, bottom, out top, out bottom);
        Shuffle(top, bottom, out top, out bottom);
        Quad<TVector, T>.Store(target, targetStride, top);
        Quad<TVector, T>.Store(target + 4 * targetStride, targetStride, bottom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad<TVector, T> Shuffle(Quad<TVector, T> values) => Zip(values.First, values.Third, values.Second, values.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Shuffle(Quad<TVector, T> top, Quad<TVector, T> bottom, out Quad<TVector, T> low, out Quad<TVector, T> high)
    {
        low = Zip(top.First, bottom.First, top.Second, bottom.Second);
        high = Zip(top.Third, bottom.Third, top.Fourth, bottom.Fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad<TVector, T> Zip(TVector left, TVector right, TVector nextLeft, TVector nextRight) =>
        new(TVector.ZipLow(left, right), TVector.ZipHigh(left, right), TVector.ZipLow(nextLeft, nextRight), TVector.ZipHigh(nextLeft, nextRight));
}

/// <summary>Sizes of panels that hold at every vector width.</summary>
internal static class Panels
{
    /// <summary>The most lanes in any vector.</summary>
    public const int MostLanes = 16;

    /// <summary>Rounds a count up to whole vectors of any width.</summary>
    public static int Pad(int count) => (count + MostLanes - 1) & -MostLanes;
}
