namespace SymNmf.Factorization;

/// <summary>
/// Block principal pivoting (Kim and Park, 2011), which solves each row's problem exactly. Every lane pivots on its
/// own support. A few HALS sweeps from the previous row first predict that support, so one round usually confirms it.
/// </summary>
internal readonly unsafe struct PivotingRule<T>(Executor executor, MatrixView<double> gram, double floor)
    : IUpdateRule<PivotingRule<T>, T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Up to this rank, the factors of a whole group fit in L1 and L2. Beyond it, one vector goes at a time, which
    // also shrinks the union of supports that a factorization covers.
    private const int LargestGroupRank = 24;
    private const int PredictionSweeps = 3;
    private const int FallbackSweeps = 150;
    private const int FallbackAttempts = 20;

    private readonly MatrixView<T> narrowGram = Tall<T>.Narrow(executor.Arena, gram);
    private readonly HalsRule<T> predictor = new(executor.Arena, gram, PredictionSweeps, floor);

    public double RowWork => narrowGram.Length * (PredictionSweeps + 3 + narrowGram.Rows / 4.0);

    public static PivotingRule<T> Create(in RuleInputs inputs) => new(inputs.Executor, inputs.Gram, inputs.Floor);

    public static long ScratchBytes(int rank) =>
        PivotingLanes<Portable<T>, T>.ScratchBytes(rank, rank <= LargestGroupRank ? RowGroup.ColumnBytes : 64);

    [MethodImpl(Jit.Hot)]
    public void Update<TVector>(T* f, T* y, byte* scratch, UpcomingRows<T> upcoming) where TVector : unmanaged, IVector<TVector, T>
    {
        predictor.Update<TVector>(f, y, null, upcoming);
        bool solved = Pivot<TVector>(f, y, scratch, 10 * narrowGram.Rows + 20);

        // Pivoting can cycle when G is singular. Coordinate descent cannot, and it leaves the solved rows where they
        // are; once it has found the support, a round or two finishes exactly.
        for (int attempt = 0; !solved && attempt < FallbackAttempts && !executor.IsInterrupted; attempt++)
        {
            for (int sweep = 0; sweep < FallbackSweeps && !executor.ShouldAbandon(); sweep += PredictionSweeps)
                predictor.Update<TVector>(f, y, null, default);
            solved = Pivot<TVector>(f, y, scratch, 2);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool Pivot<TVector>(T* f, T* y, byte* scratch, int rounds) where TVector : unmanaged, IVector<TVector, T>
    {
        int stride = RowGroup<TVector, T>.Rows;
        T smallest = Precision<T>.From(floor);
        if (narrowGram.Rows <= LargestGroupRank)
        {
            var group = new PivotingLanes<Quad<TVector, T>, T>(executor, narrowGram, scratch);
            return group.Solve(f, y, stride, smallest, rounds);
        }

        var lanes = new PivotingLanes<TVector, T>(executor, narrowGram, scratch);
        bool solved = true;
        for (int lane = 0; lane < stride && !executor.IsInterrupted; lane += TVector.Count)
            solved &= lanes.Solve(f + lane, y + lane, stride, smallest, rounds);
        return solved;
    }
}
