namespace SymNmf.Factorization;

/// <summary>
/// Projected gradient with Barzilai-Borwein steps (Huang, Liu and Zhou, 2015), the inner solver of SNMPBB. A round is a
/// safe step of 1/L, and then a step of the Barzilai-Borwein length under a nonmonotone line search. Each row is a
/// problem of its own, so each lane has its own step lengths.
/// </summary>
internal readonly unsafe struct BarzilaiBorweinRule<T>(MatrixView<T> gram, double safeLength, double floor)
    : IUpdateRule<BarzilaiBorweinRule<T>, T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rounds = 5;
    private const int MostBacktracks = 8;
    private const double Backtrack = 0.25;
    private const double SufficientDecrease = 1e-4;

    // The reference value that a step must stay under moves this share of the way to each new objective.
    private const double Forgetting = 0.5;

    // The longest step, in safe steps.
    private const double LongestStep = 1e6;

    public double RowWork => (2 * Rounds + 1) * (gram.Length + 8.0 * gram.Rows);

    public static BarzilaiBorweinRule<T> Create(in RuleInputs inputs)
    {
        // L, the largest absolute row sum, bounds the eigenvalues of G.
        MatrixView<double> gram = inputs.Gram;
        double bound = 0;
        for (int row = 0; row < gram.Rows; row++)
        {
            double sum = 0;
            for (int column = 0; column < gram.Rows; column++)
                sum += Math.Abs(gram[row, column]);
            bound = Math.Max(bound, sum);
        }

        double safeLength = T.IsFinite(Precision<T>.From(LongestStep / bound)) ? 1 / bound : 0;
        return new(Tall<T>.Narrow(inputs.Executor.Arena, gram), safeLength, inputs.Floor);
    }

    public static long ScratchBytes(int rank) => 64 + 2 * RowGroup.Bytes(rank);

    [MethodImpl(Jit.Hot)]
    public void Update<TVector>(T* f, T* y, byte* scratch, UpcomingRows<T> upcoming)
        where TVector : unmanaged, IVector<TVector, T>
    {
        // The gradient Gf − y takes the place of y.
        int rank = gram.Rows, stride = RowGroup<TVector, T>.Rows;
        for (int column = 0; column < rank; column++)
        {
            upcoming.Fetch<TVector>(column);
            Quad<TVector, T> negated = default(Quad<TVector, T>) - Quad<TVector, T>.Load(y + column * stride);
            Quad<TVector, T> gradient = RowGroup<TVector, T>.Combine(gram.Row(column), f, rank, negated);
            Quad<TVector, T>.Store(y + column * stride, gradient);
        }

        var search = new Search<TVector>(gram, f, y, (T*)(scratch + 64), (T*)(scratch + 64 + RowGroup.Bytes(rank)));
        Quad<TVector, T> one = Lanes<TVector>(1), safe = Lanes<TVector>(safeLength), length = safe, slack = default;
        Quad<TVector, T> longest = Lanes<TVector>(LongestStep * safeLength);
        for (int round = 0; round < Rounds; round++)
        {
            search.Aim(safe);
            search.Move(one);

            // The slack is how far the reference value stands above the objective.
            slack = round == 0 ? default : Lanes<TVector>(1 - Forgetting) * (slack - search.Change(one));
            search.Aim(length);
            Quad<TVector, T> share = search.AcceptedShare(slack);
            search.Move(share);
            slack -= search.Change(share);
            length = search.NextLength(longest);
        }

        for (T* entry = f, end = f + rank * stride; entry < end; entry += stride)
        {
            var value = Quad<TVector, T>.Load(entry);
            Quad<TVector, T>.Store(entry, value & Quad<TVector, T>.GreaterThan(value, Lanes<TVector>(floor)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad<TVector, T> Lanes<TVector>(double value) where TVector : unmanaged, IVector<TVector, T> =>
        Quad<TVector, T>.Create(Precision<T>.From(value));

    /// <summary>A direction d from f, with Gd. Along it the objective changes by t·gᵀd + ½t²·dᵀGd.</summary>
    private struct Search<TVector>(MatrixView<T> gram, T* f, T* gradient, T* direction, T* image)
        where TVector : unmanaged, IVector<TVector, T>
    {
        private Quad<TVector, T> slope;
        private Quad<TVector, T> curvature;
        private Quad<TVector, T> squares;

        private static int Stride => RowGroup<TVector, T>.Rows;

        /// <summary>d = max(0, f − length · g) − f.</summary>
        [MethodImpl(Jit.Hot)]
        public void Aim(in Quad<TVector, T> length)
        {
            Quad<TVector, T> along = default, bend = default, size = default;
            for (int at = 0; at < gram.Rows * Stride; at += Stride)
            {
                Quad<TVector, T> value = Quad<TVector, T>.Load(f + at), rise = Quad<TVector, T>.Load(gradient + at);
                Quad<TVector, T> step = Quad<TVector, T>.Max(default, value - length * rise) - value;
                Quad<TVector, T>.Store(direction + at, step);
                along = Quad<TVector, T>.MultiplyAdd(rise, step, along);
                size = Quad<TVector, T>.MultiplyAdd(step, step, size);
            }

            for (int column = 0; column < gram.Rows; column++)
            {
                Quad<TVector, T> entry = RowGroup<TVector, T>.Combine(gram.Row(column), direction, gram.Rows, default);
                Quad<TVector, T>.Store(image + column * Stride, entry);
                bend = Quad<TVector, T>.MultiplyAdd(entry, Quad<TVector, T>.Load(direction + column * Stride), bend);
            }

            (slope, curvature, squares) = (along, bend, size);
        }

        [MethodImpl(Jit.Hot)]
        public readonly void Move(in Quad<TVector, T> share)
        {
            for (int at = 0; at < gram.Rows * Stride; at += Stride)
            {
                Quad<TVector, T> step = Quad<TVector, T>.Load(direction + at), turn = Quad<TVector, T>.Load(image + at);
                Quad<TVector, T>.Store(f + at, Quad<TVector, T>.Load(f + at) + share * step);
                Quad<TVector, T>.Store(gradient + at, Quad<TVector, T>.Load(gradient + at) + share * turn);
            }
        }

        [MethodImpl(Jit.Hot)]
        public readonly Quad<TVector, T> Change(in Quad<TVector, T> share) =>
            share * (slope + Lanes<TVector>(0.5) * share * curvature);

        /// <summary>The first of 1, ¼, … that keeps enough under the reference value, or 0.</summary>
        [MethodImpl(Jit.Hot)]
        public readonly Quad<TVector, T> AcceptedShare(in Quad<TVector, T> slack)
        {
            Quad<TVector, T> share = Lanes<TVector>(1);
            for (int backtracks = 0; ; backtracks++)
            {
                Quad<TVector, T> allowed = slack + Lanes<TVector>(SufficientDecrease) * share * slope;
                Quad<TVector, T> fails = Quad<TVector, T>.GreaterThan(Change(share), allowed);
                if (backtracks == MostBacktracks || !Quad<TVector, T>.AnyBitSet(fails))
                    return Quad<TVector, T>.AndNot(share, fails);
                share = Quad<TVector, T>.Select(fails, Lanes<TVector>(Backtrack) * share, share);
            }
        }

        /// <summary>dᵀd / dᵀGd, or the longest step where that is longer or not defined.</summary>
        [MethodImpl(Jit.Hot)]
        public readonly Quad<TVector, T> NextLength(in Quad<TVector, T> longest)
        {
            Quad<TVector, T> isShorter = Quad<TVector, T>.GreaterThan(longest * curvature, squares);
            return Quad<TVector, T>.Select(isShorter, squares / curvature, longest);
        }
    }
}
