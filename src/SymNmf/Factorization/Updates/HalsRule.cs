namespace SymNmf.Factorization;

/// <summary>Hierarchical alternating least squares: fⱼ ← max(0, (yⱼ − Σᵢ≠ⱼ Gⱼᵢfᵢ) / Gⱼⱼ), for j in order.</summary>
internal readonly unsafe struct HalsRule<T> : IUpdateRule<HalsRule<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Row j holds −Gⱼᵢ/Gⱼⱼ, with zero on the diagonal so that the inner loop has one fixed length.
    private readonly MatrixView<T> couplings;

    // For an even j, entry (j + 1, j) of the couplings is held here instead.
    private readonly T* pairCouplings;
    private readonly T* inverseDiagonal;
    private readonly int sweeps;
    private readonly T floor;

    /// <summary>Values up to <paramref name="floor"/> become zero, before they decay into slow subnormal numbers.</summary>
    public HalsRule(Arena arena, MatrixView<double> gram, int sweeps, double floor)
    {
        int rank = gram.Rows;
        couplings = arena.Matrix<T>(rank, rank);
        pairCouplings = arena.Allocate<T>(rank);
        inverseDiagonal = arena.Allocate<T>(rank);
        (this.sweeps, this.floor) = (sweeps, Precision<T>.From(floor));
        for (int row = 0; row < rank; row++)
        {
            // The objective does not depend on a variable whose column is dead, so that variable keeps its value.
            bool isDead = !(gram[row, row] > 0) || !T.IsFinite(Precision<T>.From(1 / gram[row, row]));
            double inverse = isDead ? 0 : 1 / gram[row, row];
            for (int column = 0; column < rank; column++)
                couplings[row, column] = Precision<T>.From(-gram[row, column] * inverse);
            couplings[row, row] = isDead ? T.One : T.Zero;
            inverseDiagonal[row] = Precision<T>.From(inverse);
            if (row % 2 == 1)
                (pairCouplings[row - 1], couplings[row, row - 1]) = (couplings[row, row - 1], T.Zero);
        }
    }

    public double RowWork => sweeps * couplings.Length;

    public static HalsRule<T> Create(in RuleInputs inputs) =>
        new(inputs.Executor.Arena, inputs.Gram, inputs.Sweeps, inputs.Floor);

    public static long ScratchBytes(int rank) => 0;

    [MethodImpl(Jit.Hot)]
    public void Update<TVector>(T* f, T* y, byte* scratch, UpcomingRows<T> upcoming) where TVector : unmanaged, IVector<TVector, T>
    {
        int rank = couplings.Rows, stride = RowGroup<TVector, T>.Rows;
        var smallest = Quad<TVector, T>.Create(floor);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            int column = 0;
            for (; column + 1 < rank; column += 2)
            {
                if (sweep == 0)
                {
                    upcoming.Fetch<TVector>(column);
                    upcoming.Fetch<TVector>(column + 1);
                }

                // Two columns share each load of f. The second meets the first only afterwards, once that is new.
                Quad<TVector, T> first = Quad<TVector, T>.Load(y + column * stride) * Quad<TVector, T>.Create(inverseDiagonal[column]);
                Quad<TVector, T> second = Quad<TVector, T>.Load(y + (column + 1) * stride) * Quad<TVector, T>.Create(inverseDiagonal[column + 1]);
                T* firstCouplings = couplings.Row(column), secondCouplings = firstCouplings + rank, panel = f;
                for (nint other = 0; other < rank; other++, panel += stride)
                {
                    var entries = Quad<TVector, T>.Load(panel);
                    first = Quad<TVector, T>.MultiplyAdd(Quad<TVector, T>.Create(firstCouplings[other]), entries, first);
                    second = Quad<TVector, T>.MultiplyAdd(Quad<TVector, T>.Create(secondCouplings[other]), entries, second);
                }

                first &= Quad<TVector, T>.GreaterThan(first, smallest);
                second = Quad<TVector, T>.MultiplyAdd(Quad<TVector, T>.Create(pairCouplings[column]), first, second);
                Quad<TVector, T>.Store(f + column * stride, first);
                Quad<TVector, T>.Store(f + (column + 1) * stride, second & Quad<TVector, T>.GreaterThan(second, smallest));
            }

            if (column == rank)
                continue;
            if (sweep == 0)
                upcoming.Fetch<TVector>(column);
            Quad<TVector, T> last = Quad<TVector, T>.Load(y + column * stride) * Quad<TVector, T>.Create(inverseDiagonal[column]);
            last = RowGroup<TVector, T>.Combine(couplings.Row(column), f, rank, last);
            Quad<TVector, T>.Store(f + column * stride, last & Quad<TVector, T>.GreaterThan(last, smallest));
        }
    }
}
