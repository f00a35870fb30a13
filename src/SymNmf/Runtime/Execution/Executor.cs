using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SymNmf.Runtime;

/// <summary>
/// Runs jobs on a solver's threads, with its workspace. Every reduction over rows happens here: pieces depend only on
/// the problem and are combined in order, in double, so the bits do not depend on the number of threads.
/// </summary>
internal sealed unsafe class Executor : IDisposable
{
    /// <summary>Pieces of rows start at multiples of this.</summary>
    public const int RowBlock = 128;

    // Below this many multiply-adds, handing work to another core costs more than it saves.
    private const double ParallelWork = 200_000;
    private const double PieceWork = 100_000;

    // Totals are combined in runs of this many, and wider ones are zeroed by their piece, so that neither step is long.
    private const int TotalsRun = 1 << 15;

    private readonly WorkerPool pool;

    public Executor(int? threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads ?? 1, 1, nameof(threads));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(threads ?? 1, 4096, nameof(threads));
        Threads = threads ?? Environment.ProcessorCount;
        pool = new WorkerPool(Threads);
    }

    // The workers refer only to the pool, so a forgotten executor is still collected.
    ~Executor() => Release();

    public int Threads { get; }

    public Arena Arena { get; } = new();

    public Interruption Interruption { get; } = new();

    /// <summary>The other processes of a distributed solve, if any.</summary>
    public RankGroup? Ranks { get; set; }

    /// <summary>Whether jobs run on 512-bit vectors. Tests turn it off.</summary>
    public bool UsesWideVectors { get; init; } = Vector512.IsHardwareAccelerated;

    public int FirstRow => Ranks?.FirstRow ?? 0;

    /// <summary>Whether the running job is being abandoned. A piece that waits for another must watch this.</summary>
    public bool IsInterrupted => Interruption.IsTripped;

    /// <summary>An executor with the threads and the memory limit that the options give.</summary>
    public static Executor Create(ComputeOptions? options)
    {
        long limit = MemoryLimit.Of(options);
        return new(options?.Threads) { Arena = { Limit = limit } };
    }

    /// <summary>The workspace of <see cref="ForRows"/>, with this scratch and a reduction of so many totals.</summary>
    public static double JobBytes(int threads, int rows, double scratchBytes, long totals = 0)
    {
        double pieces = totals == 0 ? 0 : Math.Min(Math.Ceiling((double)rows / RowBlock), MostPieces(totals));
        return threads * (scratchBytes + 256) + pieces * (totals + 8) * sizeof(double);
    }

    /// <summary>
    /// The threads that the memory limit leaves room for, if each takes so many bytes; at least one. Threads yield to
    /// the limit because the bits do not depend on them, whereas they do depend on the method.
    /// </summary>
    public int ThreadsWithin(double bytesEach, double otherBytes = 0) =>
        (int)Math.Clamp((Arena.Room - otherBytes - 512) / Math.Max(bytesEach, 1), 1, Threads);

    /// <summary>The lanes of the vectors that jobs run on.</summary>
    public int Lanes<T>() where T : unmanaged, IFloatingPointIeee754<T> => UsesWideVectors ? Wide<T>.Count : Portable<T>.Count;

    public int TotalRows(int localRows) => Ranks?.TotalRows ?? localRows;

    public void StartThreads() => pool.Start();

    /// <summary>Whether to stop. Ranks must agree, so with ranks this is collective and the only place that trips.</summary>
    public bool ShouldStop()
    {
        if (Ranks is null || Interruption.IsTripped)
            return Interruption.Poll();
        double cause = !Interruption.IsDue ? 0 : Interruption.IsCancellationRequested ? 2 : 1;
        Ranks.Max(&cause, 1);
        if (cause > 0)
            Interruption.Trip(cause == 2);
        return Interruption.IsTripped;
    }

    /// <summary>Whether a start should settle for what it has, so as to give a factor in time. Collective.</summary>
    public bool ShouldHurry()
    {
        double late = Interruption.IsLate ? 1 : 0;
        Ranks?.Max(&late, 1);
        return Interruption.WasHurried |= late > 0;
    }

    /// <summary>Whether to abandon the running job. A long piece asks between its blocks of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ShouldAbandon() => Ranks is null ? Interruption.Poll() : Interruption.IsTripped;

    /// <summary>Runs a job over rows, each costing about <paramref name="rowWork"/> multiply-adds, in pieces that start at multiples of <paramref name="blockRows"/>.</summary>
    public void ForRows<T, TJob>(in TJob job, int rows, double rowWork, long scratchBytes = 0, Reduction reduction = default, int blockRows = RowBlock)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TJob : struct, IJob<T>
    {
        Check.That(rows >= 0 && rowWork >= 0 && scratchBytes >= 0 && blockRows > 0);
        int mostPieces = MostPieces(reduction.Count);
        double wanted = Math.Max(Math.Min(PieceWork / Math.Max(rowWork, 1), 1 << 14), (double)rows / mostPieces);
        int pieceRows = (int)Math.Ceiling(wanted / blockRows) * blockRows;
        Run<T, TJob>(in job, rows, pieceRows, rows * rowWork, scratchBytes, reduction);
    }

    /// <summary>Runs numbered tasks, which start in order. <paramref name="work"/> is the cost of them all.</summary>
    public void ForTasks<T, TJob>(in TJob job, int tasks, double work, long scratchBytes = 0, Reduction reduction = default)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TJob : struct, IJob<T> => Run<T, TJob>(in job, tasks, 1, work, scratchBytes, reduction);

    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    // Each piece holds its own totals, so a wide reduction gets fewer pieces.
    private static int MostPieces(long totals) => totals == 0 ? 1 << 14 : (int)Math.Clamp((1 << 18) / totals, 16, 1024);

    private void Release()
    {
        // The finalizer also runs after a constructor that threw.
        pool?.Dispose();
        Arena.Dispose();
    }

    private void Run<T, TJob>(in TJob job, int items, int pieceItems, double work, long scratchBytes, Reduction reduction)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TJob : struct, IJob<T>
    {
        using Arena.Scope scope = Arena.Open();
        Schedule schedule = Plan(items, pieceItems, work, scratchBytes, reduction);
        var batch = new Batch<T, TJob>(this, job, &schedule);
        Launch(&Batch<T, TJob>.Drain, Unsafe.AsPointer(ref batch), &schedule, reduction);
    }

    private Schedule Plan(int items, int pieceItems, double work, long scratchBytes, Reduction reduction)
    {
        var schedule = new Schedule { Items = items, PieceItems = pieceItems, Pieces = (int)(((long)items + pieceItems - 1) / pieceItems) };
        schedule.TotalsStride = (reduction.Count + 7L) & -8;
        schedule.ZeroesLate = reduction.Sums > TotalsRun && reduction.Sums == reduction.Count;
        long totals = schedule.TotalsStride * schedule.Pieces;
        schedule.Totals = schedule.ZeroesLate ? Arena.Allocate<double>(totals) : Arena.AllocateZeroed<double>(totals);
        schedule.ScratchStride = (scratchBytes + 255) & -128;
        schedule.Workers = schedule.Pieces > 1 && work >= ParallelWork ? ThreadsWithin(schedule.ScratchStride) : 1;
        schedule.Scratch = Arena.Allocate<byte>(schedule.ScratchStride * schedule.Workers);
        for (int index = reduction.Sums; index < reduction.Count; index++)
        {
            for (int piece = 0; piece < schedule.Pieces; piece++)
                schedule.Totals[piece * schedule.TotalsStride + index] = double.NegativeInfinity;
        }

        return schedule;
    }

    private void Launch(delegate*<void*, int, void> drain, void* batch, Schedule* schedule, Reduction reduction)
    {
        if (schedule->Workers > 1)
            pool.Run(drain, batch);
        else
            drain(batch, 0);
        if (reduction.Count > 0)
            Combine(schedule, reduction);
    }

    [MethodImpl(Jit.Hot), Precompiled]
    private void Combine(Schedule* schedule, Reduction reduction)
    {
        double* totals = reduction.Totals;
        for (int first = 0; first < reduction.Sums && !(schedule->ZeroesLate && ShouldAbandon()); first += TotalsRun)
        {
            int count = Math.Min(TotalsRun, reduction.Sums - first);
            new Span<double>(totals + first, count).Clear();
            for (int piece = 0; piece < schedule->Pieces; piece++)
            {
                double* share = schedule->Totals + piece * schedule->TotalsStride;
                SmallVectors.AddScaled(totals + first, 1, share + first, count);
            }
        }

        for (int index = reduction.Sums; index < reduction.Count; index++)
        {
            totals[index] = double.NegativeInfinity;
            for (int piece = 0; piece < schedule->Pieces; piece++)
                totals[index] = Math.Max(totals[index], schedule->Totals[piece * schedule->TotalsStride + index]);
        }

        if (reduction.Sums > 0)
            Ranks?.Sum(totals, reduction.Sums);
        if (reduction.Count > reduction.Sums)
            Ranks?.Max(totals + reduction.Sums, reduction.Count - reduction.Sums);
    }

    [MethodImpl(Jit.Hot)]
    private bool Claim(Schedule* schedule, int worker, out Piece piece)
    {
        int index = Interlocked.Increment(ref schedule->Claimed.Value) - 1;
        piece.Start = index * schedule->PieceItems;
        piece.End = (int)Math.Min((long)piece.Start + schedule->PieceItems, schedule->Items);
        piece.Worker = worker;
        piece.Scratch = schedule->Scratch + worker * schedule->ScratchStride;
        piece.Totals = schedule->Totals + index * schedule->TotalsStride;
        return index < schedule->Pieces && !ShouldAbandon() && (!schedule->ZeroesLate || Zero(piece.Totals, schedule));
    }

    private bool Zero(double* totals, Schedule* schedule)
    {
        for (long first = 0; first < schedule->TotalsStride && !ShouldAbandon(); first += TotalsRun)
            new Span<double>(totals + first, (int)Math.Min(TotalsRun, schedule->TotalsStride - first)).Clear();
        return !IsInterrupted;
    }

    private struct Schedule
    {
        public int Items;
        public int PieceItems;
        public int Pieces;
        public int Workers;
        public bool ZeroesLate;
        public byte* Scratch;
        public long ScratchStride;
        public double* Totals;
        public long TotalsStride;
        public Counter Claimed;
    }

    /// <summary>Every thread writes this, so it keeps its cache line apart from what they only read.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 128)]
    private struct Counter
    {
        [FieldOffset(64)]
        public int Value;
    }

    /// <summary>A job in flight. It lives on the caller's stack, which keeps the job's references visible to the collector.</summary>
    private struct Batch<T, TJob>(Executor executor, TJob job, Schedule* schedule)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TJob : struct, IJob<T>
    {
        public static void Drain(void* state, int worker) => Unsafe.AsRef<Batch<T, TJob>>(state).Drain(worker);

        private void Drain(int worker)
        {
            if (worker >= schedule->Workers)
                return;
            while (executor.Claim(schedule, worker, out Piece piece))
            {
                if (executor.UsesWideVectors)
                    job.Execute<Wide<T>>(in piece);
                else
                    job.Execute<Portable<T>>(in piece);
            }
        }
    }
}
