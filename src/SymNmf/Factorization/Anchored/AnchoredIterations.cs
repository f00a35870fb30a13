using SymNmf.Partitions;

namespace SymNmf.Factorization;

/// <summary>
/// HALS on ‖X − WHᵀ‖² + α‖W − H‖² + μ(‖W − H₀‖² + ‖H − H₀‖²), for a normalised graph X and the factor H₀ of a
/// partition. The last term lets memberships become graded, but stops a column from drifting to a whisker, where the
/// plain fit is better and the clusters are useless. Each row's largest entry stays that of its cluster, so the labels
/// do not depend on when the iterations end. It lives in the caller's scope of the arena.
/// </summary>
internal sealed unsafe class AnchoredIterations<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // The most clusters that a vertex has a share in, and the share of its most promising one that another needs.
    private const int Width = 4;
    private const double Negligible = 0.05;

    // A column explains about 1 − leak of its cluster, and would explain 1 of a whisker. So μ = leak leaves it nothing
    // to gain by drifting. A closed cluster still gets this much. It and α are in units of X's largest eigenvalue.
    private const double LeastAnchor = 0.05;

    // A half-step multiplies an error in scale by (α − 1)/(α + 1 + μ), and slow errors go faster the smaller α is.
    private const double CouplingWeight = 0.25;

    // The iterations end when one gains under this many tolerances of what all have gained, by default a tenth.
    private const double SpentGain = 1000;

    private readonly Executor executor;
    private readonly SymNmfOptions options;
    private readonly double squaredNorm;
    private readonly SparseFactor<T> w;
    private SparseHalfStep<T> step;

    /// <summary>Sets H to H₀. The labels are borrowed.</summary>
    [MethodImpl(Jit.Hot), Precompiled]
    public AnchoredIterations(
        in NormalizedGraph<T> x, Partition labels, in BlockFactor start, SymNmfOptions options)
    {
        (executor, squaredNorm, this.options) = (x.Executor, x.SquaredNorm, options);
        Arena arena = executor.Arena;
        int rows = x.View.Rows, rank = labels.Count, width = Math.Min(Width, rank);
        H = new(arena, rows, rank, width, x.View.Scales);
        w = new(arena, rows, rank, width, x.View.Scales);
        Buffer<T> anchors = arena.Take<T>(rows);
        double* totals = stackalloc double[2];
        var job = new StartJob(start, labels, x.Links, x.View.Scales, anchors, H, w);
        executor.ForRows<T, StartJob>(job, rows, 32, 0, new(totals, 2));
        double eigenvalue = totals[0] / totals[1];
        Buffer<double> anchorWeights = arena.Take<double>(rank);
        for (int column = 0; column < rank; column++)
            anchorWeights[column] = eigenvalue * Math.Max(start.Leak(column), LeastAnchor);

        step = new()
        {
            X = x.View,
            MostLinks = x.Links.MostLinks,

            // Clusters share a row if they are linked, and about as many more do through a common neighbour.
            Gram = new(arena, rank, 2 * start.LinkedPairs + rank),
            AnchorColumns = labels,
            AnchorValues = anchors,
            Alpha = options.Alpha ?? CouplingWeight * eigenvalue,
            Mu = anchorWeights,
            Negligible = Negligible,
        };
    }

    public SparseFactor<T> H { get; }

    public double Alpha => step.Alpha;

    public int Iterations { get; private set; }

    /// <summary>‖X − HHᵀ‖ / ‖X‖, once <see cref="Run"/> has reported or returned.</summary>
    public double Residual { get; private set; }

    /// <summary>
    /// Iterates, and calls <paramref name="report"/> on the start and after each iteration. It returns null if it was
    /// interrupted. Each row of H is then from one of the last two iterates, and one more product has measured it.
    /// </summary>
    public StopReason? Run(SolveLog log, Action report)
    {
        double first = double.NaN, previous = double.NaN;
        log.Skip();
        for (; ; Iterations++)
        {
            // No label can change, and the first iteration gains the most, so it is enough for a large graph.
            bool isEnough = Iterations > 0 && options.Tolerance * H.Rows >= 1;
            double explained = Measure(log, updatesW: !isEnough && Iterations < options.MaxIterations);
            if (executor.IsInterrupted)
                break;
            report();
            first = Iterations == 0 ? explained : first;
            double small = options.Tolerance * Math.Max(SpentGain * (explained - first), Math.Abs(explained));
            if (isEnough || (options.Tolerance > 0 && explained - previous < small))
                return StopReason.Converged;
            if (Iterations >= options.MaxIterations)
                return StopReason.IterationLimit;
            previous = explained;
            HalfStep(log, w, H, update: true);
            if (executor.IsInterrupted)
                break;
        }

        using Interruption.Suspension whole = executor.Interruption.Suspend();
        Measure(log, updatesW: false);
        return null;
    }

    /// <summary>c = 2⟨XH, H⟩ − ‖HᵀH‖², which the half-step that updates W gives for nothing.</summary>
    private double Measure(SolveLog log, bool updatesW)
    {
        double explained = 2 * HalfStep(log, H, w, updatesW) - step.Gram.SquaredNorm;
        if (!executor.IsInterrupted && !double.IsFinite(explained))
            throw NumericFaults.Overflow();
        Residual = Math.Sqrt(Math.Max(0, 1 - explained / squaredNorm));
        return explained;
    }

    private double HalfStep(SolveLog log, SparseFactor<T> fixedFactor, SparseFactor<T> updated, bool update)
    {
        (step.Fixed, step.Updated) = (fixedFactor, updated);
        step.Gram.Compute(executor, fixedFactor);
        log.ChargeUpdate();
        double product = step.Run(executor, update);
        log.ChargeProduct();
        return product;
    }

    /// <summary>
    /// It also sums d²s² and d, whose ratio is about X's largest eigenvalue: 1, or less if regularised.
    /// </summary>
    private readonly struct StartJob(
        BlockFactor start, Partition labels, LinkGraph graph, T* scales, Buffer<T> anchors, SparseFactor<T> first,
        SparseFactor<T> second) : IJob<T>
    {
        [MethodImpl(Jit.Hot), Precompiled]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                double scale = Precision<T>.ToDouble(scales[row]), degree = graph.Volumes[row];
                anchors[row] = Precision<T>.From(start.Entry(row, scale) * scale);
                piece.Totals[0] += degree * Math.Min(degree * graph.Unit * scale * scale, 1);
                piece.Totals[1] += degree;
                for (int place = 0; place < first.Width; place++)
                    first.Row(row)[place] = second.Row(row)[place] = SparseFactor<T>.Entry.Unused(place);
                T stored = Precision<T>.From(Precision<T>.ToDouble(anchors[row]) * scale);
                if (labels[row] >= 0)
                    *first.Row(row) = *second.Row(row) = new(labels[row], stored);
            }
        }
    }
}
