namespace SymNmf.Factorization;

/// <summary>Multiplicative updates: f ← f ∘ y / (Gf).</summary>
internal readonly unsafe struct MultiplicativeRule<T>(MatrixView<T> gram, double floor)
    : IUpdateRule<MultiplicativeRule<T>, T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // A sketch can make y negative. The entry then shrinks by this much, rather than lock at zero for good.
    private const double NegativeRatio = 1.0 / 16;

    public static bool LocksZeros => true;

    public double RowWork => gram.Length;

    public static MultiplicativeRule<T> Create(in RuleInputs inputs) =>
        new(Tall<T>.Narrow(inputs.Executor.Arena, inputs.Gram), inputs.Floor);

    public static long ScratchBytes(int rank) => RowGroup.Bytes(rank) + 64;

    [MethodImpl(Jit.Hot)]
    public void Update<TVector>(T* f, T* y, byte* scratch, UpcomingRows<T> upcoming) where TVector : unmanaged, IVector<TVector, T>
    {
        int rank = gram.Rows, stride = RowGroup<TVector, T>.Rows;
        var denominators = (T*)(scratch + 64);
        for (int column = 0; column < rank; column++)
        {
            upcoming.Fetch<TVector>(column);
            Quad<TVector, T>.Store(denominators + column * stride, RowGroup<TVector, T>.Combine(gram.Row(column), f, rank, default));
        }

        TVector smallest = TVector.Create(Precision<T>.From(floor)), shrink = TVector.Create(Precision<T>.From(NegativeRatio));
        for (int index = 0; index < rank * stride; index += TVector.Count)
        {
            TVector value = TVector.Load(f + index), numerator = TVector.Load(y + index), denominator = TVector.Load(denominators + index);

            // f/(Gf) is bounded by 1/Gⱼⱼ, so dividing first cannot overflow.
            TVector next = TVector.Select(TVector.GreaterThan(denominator, default), value / denominator * numerator, value);
            next = TVector.Select(TVector.GreaterThan(default, numerator), value * shrink, next);
            TVector.Store(f + index, next & TVector.GreaterThan(next, smallest));
        }
    }
}
