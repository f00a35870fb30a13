namespace SymNmf.Runtime;

/// <summary>The processes that share one solve, each owning a run of rows. Every member is collective.</summary>
internal abstract unsafe class RankGroup
{
    public abstract int Rank { get; }

    public abstract int Size { get; }

    /// <summary>The global index of this rank's first row.</summary>
    public abstract int FirstRow { get; }

    public abstract int TotalRows { get; }

    /// <summary>Replaces each value by its sum over the ranks. All ranks must get the same bits, since they branch on them.</summary>
    public abstract void Sum(double* values, int count);

    public abstract void Max(double* values, int count);
}
