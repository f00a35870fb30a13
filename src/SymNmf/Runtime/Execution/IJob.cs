namespace SymNmf.Runtime;

/// <summary>Work in independent pieces. The executor picks the vector type, so a job is written once for all widths.</summary>
internal interface IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>;
}

/// <summary>One piece of a job: the rows or task numbers from <see cref="Start"/> up to <see cref="End"/>.</summary>
internal unsafe struct Piece
{
    public int Start;
    public int End;

    /// <summary>Which thread runs the piece, from 0. Results must not depend on it.</summary>
    public int Worker;

    /// <summary>The thread's own memory, which keeps its contents from one piece to the next.</summary>
    public byte* Scratch;

    /// <summary>The piece's own share of the <see cref="Reduction"/>: zeroed sums, then maxima set to −∞.</summary>
    public double* Totals;
}

/// <summary>Where the sums, and after them the maxima, over all pieces and ranks are to go.</summary>
internal readonly unsafe struct Reduction(double* totals, int sums, int maxima = 0)
{
    public double* Totals { get; } = totals;

    public int Sums { get; } = sums;

    public int Count { get; } = sums + maxima;
}
