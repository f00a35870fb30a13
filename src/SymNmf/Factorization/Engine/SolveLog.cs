using System.Diagnostics;

namespace SymNmf.Factorization;

/// <summary>The history of a solve, and the clock that splits its time. Each charge takes the time since the last one.</summary>
internal sealed class SolveLog
{
    /// <summary>A reusable solver keeps this many records at most, and then overwrites the last.</summary>
    private const int MostFixedRecords = 1 << 14;

    private readonly bool grows;
    private IterationRecord[] records;
    private int count;
    private long began;
    private long mark;
    private long productTicks;
    private long updateTicks;
    private long samplingTicks;
    private double sampleShare;
    private double massShare;

    public SolveLog(SymNmfOptions options, int rank, bool grows)
    {
        this.grows = grows;

        // The start, the switch to refinement and each re-seed add a record to those of the iterations.
        records = new IterationRecord[grows ? 64 : (int)Math.Min((options.MaxIterations + 2.0 + rank) * options.Restarts, MostFixedRecords)];
    }

    public ReadOnlySpan<IterationRecord> Records => records.AsSpan(0, count);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    public void Begin()
    {
        count = 0;
        began = Stopwatch.GetTimestamp();
        Skip();
    }

    /// <summary>Leaves the time so far, such as that of a start or a callback, out of the next record's work times.</summary>
    public void Skip()
    {
        Lap();
        (productTicks, updateTicks, samplingTicks, sampleShare, massShare) = (0, 0, 0, 0, 0);
    }

    public void ChargeProduct() => productTicks += Lap();

    public void ChargeUpdate() => updateTicks += Lap();

    public void ChargeSampling(double deterministicSampleShare, double deterministicMassShare)
    {
        samplingTicks += Lap();
        (sampleShare, massShare) = (deterministicSampleShare, deterministicMassShare);
    }

    public IterationRecord Add(int run, int iteration, bool isSketched, double residual)
    {
        if (count == records.Length && grows)
            Array.Resize(ref records, 2 * count);
        count = Math.Min(count + 1, records.Length);
        return records[count - 1] = new IterationRecord
        {
            Run = run,
            Iteration = iteration,
            IsSketched = isSketched,
            Residual = residual,
            Elapsed = Elapsed,
            ProductTime = Stopwatch.GetElapsedTime(0, productTicks),
            UpdateTime = Stopwatch.GetElapsedTime(0, updateTicks),
            SamplingTime = Stopwatch.GetElapsedTime(0, samplingTicks),
            DeterministicSampleShare = sampleShare,
            DeterministicMassShare = massShare,
        };
    }

    private long Lap()
    {
        long previous = mark;
        mark = Stopwatch.GetTimestamp();
        return mark - previous;
    }
}
