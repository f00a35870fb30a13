namespace SymNmf.Factorization;

/// <summary>What a rule is made from, for one half-step.</summary>
/// <param name="Executor">The threads, and the arena in whose current scope the rule keeps its tables.</param>
/// <param name="Gram">G, with α on its diagonal already.</param>
/// <param name="Sweeps">How often a rule that only improves a row is to do so.</param>
/// <param name="Floor">Values up to this become zero, before they decay into slow subnormal numbers.</param>
internal readonly record struct RuleInputs(Executor Executor, MatrixView<double> Gram, int Sweeps, double Floor);

/// <summary>Lowers ½fᵀGf − fᵀy over f ≥ 0 for each row of a <see cref="RowGroup{TVector, T}"/>.</summary>
internal unsafe interface IUpdateRule<TSelf, T>
    where TSelf : struct, IUpdateRule<TSelf, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether an entry that is zero stays so for good.</summary>
    static virtual bool LocksZeros => false;

    /// <summary>The multiply-adds per row.</summary>
    double RowWork { get; }

    /// <summary>It may take two k × k tables from the arena.</summary>
    static abstract TSelf Create(in RuleInputs inputs);

    /// <summary>The scratch of one thread. Its first eight bytes are zero at the start of each piece of rows.</summary>
    static abstract long ScratchBytes(int rank);

    /// <summary>Updates the panel f, may overwrite y, and fetches the upcoming rows once for each column.</summary>
    void Update<TVector>(T* f, T* y, byte* scratch, UpcomingRows<T> upcoming)
        where TVector : unmanaged, IVector<TVector, T>;
}
