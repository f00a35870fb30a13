namespace SymNmf.Kernels;

/// <summary>
/// A few rows I by a run of columns J of a dense matrix, and the panels that meet it.
/// Each entry is loaded once and serves both Y[I] += X·H[J] and Y[J] += Xᵀ·H[I].
/// </summary>
internal unsafe struct Strip<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A multiple of every kernel's rows and of every vector's lanes.</summary>
    public const int MostRows = 48;

    /// <summary>A narrow column takes about as long as two wide ones.</summary>
    public const int NarrowWeight = 2;

    /// <summary>The bytes of the table that <see cref="Rows"/> needs.</summary>
    public const int TableBytes = 2 * MostRows * sizeof(long);

    /// <summary>Where each row's run starts. After <see cref="MostRows"/> of them come the runs to fetch for the next strip.</summary>
    public T** Rows;
    public int RowCount;
    public int UpcomingCount;
    public int Width;

    /// <summary>H[J] and Y[I]; leave the output out to skip that product.</summary>
    public PanelRows<T> ColumnInput;
    public PanelRows<T> RowOutput;

    /// <summary>H[I] and Y[J]; leave the output out to skip that product.</summary>
    public PanelRows<T> RowInput;
    public PanelRows<T> ColumnOutput;

    /// <summary>The shape that all four panels share.</summary>
    public int WideColumns;
    public int NarrowColumns;
    public int WideStride;

    /// <summary>
    /// For a piece of a strip: the rows' sums so far, and whether a piece came before and one follows.
    /// </summary>
    public T* Unfinished;
    public bool Resumes;
    public bool Continues;

    private int fetched;
    private int progress;
    private int lead;

    public Strip(T** table, in ProductPanels<T> shape)
    {
        Rows = table;
        (WideColumns, NarrowColumns, WideStride) = (shape.WideColumns, shape.NarrowColumns, shape.WideStride);
    }

    /// <summary>The work on one row, in wide columns.</summary>
    public readonly int TotalWeight => WideColumns + NarrowWeight * NarrowColumns;

    /// <summary>Where an entry lies in the narrow part of a panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int NarrowPosition<TVector>(int row, int column) where TVector : unmanaged, IVector<TVector, T> =>
        (row & -TVector.Count) * NarrowColumns + column * TVector.Count + (row & (TVector.Count - 1));

    [MethodImpl(Jit.Hot)]
    public void Apply<TVector>() where TVector : unmanaged, IVector<TVector, T>
    {
        // A short strip repeats its first row, against the panels' zero rows.
        for (int row = RowCount; row < MostRows; row++)
            Rows[row] = Rows[0];

        // Two passes are bound by memory, which prefers long runs to pieces.
        int run = CacheProfile.Current.DenseRunLength;
        if (SquareKernel<TVector, T>.Suits(in this))
        {
            SquareKernel<TVector, T>.Apply(in this);
        }
        else if (Width > run && WideColumns > 2 * PassColumns<TVector>())
        {
            StripPieces<TVector, T>.Apply(in this, run);
        }
        else
        {
            ApplyWhole<TVector>();
            return;
        }

        if (NarrowColumns == 0)
            return;
        Strip<T> rest = this;
        (rest.WideColumns, rest.UpcomingCount) = (0, 0);
        rest.ApplyWhole<TVector>();
    }

    public void ApplyWhole<TVector>() where TVector : unmanaged, IVector<TVector, T>
    {
        // Fetching runs just ahead of the first pass over the rows, and further ahead the more passes follow it.
        bool isMixed = RowOutput.Wide != null && ColumnOutput.Wide != null && MixedKernel<TVector, T>.Suits(in this);
        int firstPass = WideColumns > 0 && !isMixed ? Math.Min(WideColumns, PassColumns<TVector>()) : TotalWeight;
        (fetched, progress, lead) = (0, 0, Math.Min(MostRows, 8 + MostRows * (TotalWeight - firstPass) / TotalWeight));
        if (isMixed)
            MixedKernel<TVector, T>.Apply(ref this);
        else if (RowOutput.Wide == null)
            Apply<TVector, Off, On>();
        else if (ColumnOutput.Wide == null)
            Apply<TVector, On, Off>();
        else
            Apply<TVector, On, On>();
    }

    /// <summary>
    /// The upcoming runs that a kernel call on so many rows, of this share of <see cref="TotalWeight"/>, is to fetch. Spreading them evenly over the
    /// strip keeps memory busy throughout.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UpcomingRuns<T> TakeUpcoming(int rows, int weight)
    {
        int first = fetched;
        progress += rows * weight;
        fetched = Math.Min(Math.Min(MostRows, MostRows + UpcomingCount - lead), progress / TotalWeight);
        return new(Rows + lead + first, UpcomingCount == 0 ? 0 : fetched - first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PassColumns<TVector>() where TVector : unmanaged, IVector<TVector, T> =>
        (TVector.HasManyRegisters ? 2 : 1) * TVector.Count;

    private void Apply<TVector, TToRows, TToColumns>()
        where TVector : unmanaged, IVector<TVector, T>
        where TToRows : ISwitch
        where TToColumns : ISwitch
    {
        if (WideColumns > 0)
            WideKernel<TVector, T>.Apply<TToRows, TToColumns>(ref this);
        if (NarrowColumns > 0)
            NarrowKernel<TVector, T>.Apply<TToRows, TToColumns>(ref this);
    }
}

/// <summary>Runs of a matrix to pull into cache, a line of each at a time.</summary>
internal readonly unsafe struct UpcomingRuns<T>(T** starts, int count) where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(nint offset)
    {
        for (int index = 0; index < count; index++)
            Prefetch.ToFirstLevel(starts[index] + offset);
    }
}
