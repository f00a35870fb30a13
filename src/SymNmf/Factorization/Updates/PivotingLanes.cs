namespace SymNmf.Factorization;

/// <summary>
/// The rounds of block principal pivoting, one row in each lane. Each lane factors G on its own support as LDLᵀ: a
/// variable outside the support, or one that depends on earlier ones, gets 1/d = 0 and so drops out exactly. The
/// factors stay in scratch, and rows that follow with the same supports share them.
/// </summary>
internal readonly unsafe ref struct PivotingLanes<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int FullExchanges = 3;

    // Past this many variables a round is long enough to poll within.
    private const int MostUnpolled = 64;

    private readonly Executor executor;
    private readonly MatrixView<T> gram;

    // The number of variables in the union of the supports, plus one; zero while nothing is factored.
    private readonly int* factored;
    private readonly int* union;
    private readonly TLanes* support;
    private readonly TLanes* factoredSupport;
    private readonly TLanes* infeasible;
    private readonly TLanes* solution;
    private readonly TLanes* inversePivots;
    private readonly TLanes* work;

    // The strict lower triangle of L, row after row, indexed by position in the union.
    private readonly TLanes* lower;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PivotingLanes(Executor executor, MatrixView<T> gram, byte* scratch)
    {
        int rank = gram.Rows;
        (this.executor, this.gram) = (executor, gram);
        factored = (int*)scratch;
        union = (int*)(scratch + 64);
        support = (TLanes*)(union + Panels.Pad(rank));
        factoredSupport = support + rank;
        infeasible = factoredSupport + rank;
        solution = infeasible + rank;
        inversePivots = solution + rank;
        work = inversePivots + rank;
        lower = work + rank;
    }

    public static long ScratchBytes(int rank, int laneBytes) => 64 + 4L * Panels.Pad(rank) + (6L * rank + (long)rank * rank / 2) * laneBytes;

    /// <summary>Returns false if some lanes ran out of rounds or were interrupted; those keep their values.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Solve(T* f, T* y, int stride, T floor, int rounds)
    {
        int rank = gram.Rows;
        TLanes one = TLanes.Create(T.One), slack = default;
        for (int variable = 0; variable < rank; variable++)
        {
            support[variable] = TLanes.GreaterThan(TLanes.Load(f + variable * stride), default);
            TLanes target = TLanes.Load(y + variable * stride);
            slack = TLanes.Max(slack, TLanes.Max(target, default(TLanes) - target));
        }

        // A gradient that is negative only by rounding must not bring a variable back, or degenerate rows would cycle.
        slack *= TLanes.Create(Precision<T>.From(2 * (rank + 4) * Precision<T>.Epsilon));
        TLanes fewest = TLanes.Create(Precision<T>.From(rank + 1)), credit = default, violations;
        for (int round = 0; ; round++)
        {
            int count = Factor();
            if (rank > MostUnpolled && executor.ShouldAbandon())
                return false;
            Substitute(y, stride, count);
            violations = FindInfeasible(y, stride, count, slack);
            if (!TLanes.AnyBitSet(violations) || round == rounds)
                break;
            TLanes improved = TLanes.GreaterThan(fewest, violations);
            fewest = TLanes.Select(improved, violations, fewest);
            credit = TLanes.Select(improved, TLanes.Create(Precision<T>.From(FullExchanges + 1)), credit - one);
            Exchange(TLanes.GreaterThan(credit, default));
        }

        TLanes unsolved = TLanes.GreaterThan(violations, default), smallest = TLanes.Create(floor);
        for (int variable = 0; variable < rank; variable++)
        {
            TLanes value = solution[variable] & TLanes.GreaterThan(solution[variable], smallest);
            TLanes.Store(f + variable * stride, TLanes.Select(unsolved, TLanes.Load(f + variable * stride), value));
        }

        return !TLanes.AnyBitSet(unsolved);
    }

    /// <summary>Σ left[i] · right[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Dot(TLanes* left, TLanes* right, int count)
    {
        TLanes sum = default;
        for (TLanes* end = left + count; left < end; left++, right++)
            sum = TLanes.MultiplyAdd(TLanes.Load((T*)left), TLanes.Load((T*)right), sum);
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private int Factor()
    {
        int count = 0;
        TLanes changed = default;
        for (int variable = 0; variable < gram.Rows; variable++)
        {
            changed |= support[variable] ^ factoredSupport[variable];
            factoredSupport[variable] = support[variable];
            union[count] = variable;
            count += TLanes.AnyBitSet(support[variable]) ? 1 : 0;
        }

        if (*factored == count + 1 && !TLanes.AnyBitSet(changed))
            return count;
        *factored = count + 1;
        T dependence = Precision<T>.From(4 * gram.Rows * Precision<T>.Epsilon);
        TLanes* row = lower, scaled = work;
        for (int position = 0; position < count; row += position++)
        {
            if (position > MostUnpolled && executor.ShouldAbandon())
                break;

            // scaled[b] = L[a, b] · d[b].
            T* entries = gram.Row(union[position]);
            TLanes member = support[union[position]], explained = default;
            TLanes* earlierRow = lower;
            for (int earlier = 0; earlier < position; earlierRow += earlier++)
            {
                TLanes entry = (TLanes.Create(entries[union[earlier]]) - Dot(scaled, earlierRow, earlier)) & member;
                TLanes multiplier = entry * inversePivots[earlier];
                scaled[earlier] = entry;
                row[earlier] = multiplier;
                explained = TLanes.MultiplyAdd(entry, multiplier, explained);
            }

            T diagonal = entries[union[position]];
            TLanes pivot = TLanes.Create(diagonal) - explained;
            inversePivots[position] = (TLanes.Create(T.One) / pivot) & member & TLanes.GreaterThan(pivot, TLanes.Create(diagonal * dependence));
        }

        return count;
    }

    /// <summary>Leaves the solution on the union in <see cref="work"/>, and on all variables in <see cref="solution"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private void Substitute(T* y, int stride, int count)
    {
        TLanes* row = lower, values = work;
        for (int position = 0; position < count; row += position++)
            values[position] = TLanes.Load(y + union[position] * stride) - Dot(values, row, position);
        for (int variable = 0; variable < gram.Rows; variable++)
            solution[variable] = default;
        for (int position = count - 1; position >= 0; position--)
        {
            TLanes sum = default;
            TLanes* entry = lower + (nint)position * (position + 1) / 2 + position;
            for (int later = position + 1; later < count; entry += later++)
                sum = TLanes.MultiplyAdd(TLanes.Load((T*)entry), TLanes.Load((T*)(values + later)), sum);
            TLanes value = values[position] * inversePivots[position] - sum;
            values[position] = value;
            solution[union[position]] = value;
        }
    }

    /// <summary>Marks negative values on the support and negative gradients off it, and counts them.</summary>
    [MethodImpl(Jit.Hot)]
    private TLanes FindInfeasible(T* y, int stride, int count, TLanes slack)
    {
        TLanes violations = default, one = TLanes.Create(T.One);
        TLanes* values = work;
        int* members = union;
        for (int variable = 0; variable < gram.Rows; variable++)
        {
            T* entries = gram.Row(variable);
            TLanes fitted = slack;
            for (int position = 0; position < count; position++)
                fitted = TLanes.MultiplyAdd(TLanes.Create(entries[members[position]]), TLanes.Load((T*)(values + position)), fitted);

            TLanes wanted = TLanes.AndNot(TLanes.GreaterThan(TLanes.Load(y + variable * stride), fitted), support[variable]);
            TLanes marked = wanted | TLanes.GreaterThan(default, solution[variable]);
            infeasible[variable] = marked;
            violations += marked & one;
        }

        return violations;
    }

    /// <summary>Exchanges every infeasible variable in the lanes of <paramref name="all"/>, and only the last one elsewhere.</summary>
    [MethodImpl(Jit.Hot)]
    private void Exchange(TLanes all)
    {
        TLanes finished = default;
        for (int variable = gram.Rows - 1; variable >= 0; variable--)
        {
            support[variable] ^= TLanes.AndNot(infeasible[variable], finished);
            finished |= TLanes.AndNot(infeasible[variable], all);
        }
    }
}
