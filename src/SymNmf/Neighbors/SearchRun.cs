using System.Runtime.InteropServices;
using SymNmf.Operators;

namespace SymNmf.Neighbors;

/// <summary>
/// The threads, workspace and progress of one search. Every pass ends by throwing if it was cancelled.
/// </summary>
internal sealed class SearchRun(Computation computation, long seed = 0, Action<double>? progress = null)
{
    // Well clear of the values of RandomPurpose, which name the solver's streams.
    private const long Stream = 1000;
    private const double SmallestStep = 0.005;

    private readonly bool[] hasStarted = new bool[computation.Executor.Threads];
    private double reported;

    /// <summary>Whether a graph was built from a search that may have missed neighbours.</summary>
    public bool WasApproximate { get; set; }

    public Computation Computation => computation;

    public Executor Executor => computation.Executor;

    public Arena Arena => computation.Arena;

    public RandomKey Random { get; } = new RandomKey(0).Derive(seed).Derive(Stream);

    /// <summary>Tells the share of the whole search that is done. Only the caller's thread may.</summary>
    public void Report(double share)
    {
        if (progress is null || share <= reported || (share < 1 && share < reported + SmallestStep))
            return;
        reported = share;
        progress(share);
    }

    /// <summary>Runs over items in pieces of <paramref name="block"/>, which start in order.</summary>
    /// <param name="items">The number of items.</param>
    /// <param name="block">The items of one piece.</param>
    /// <param name="itemWork">The multiply-adds of one item.</param>
    /// <param name="action">The work on one piece.</param>
    /// <param name="scratchBytes">The size of each thread's own memory, which starts the pass as zeros.</param>
    /// <param name="until">The share of the whole search that is done after this pass, if it moves the
    /// progress.</param>
    public void Pass(int items, int block, double itemWork, PieceAction action, long scratchBytes = 0, double until = 0)
    {
        var job = new BlockJob(this, action, items, block, scratchBytes, (reported, until));
        Array.Clear(hasStarted);
        int pieces = (int)((items + (block - 1L)) / block);
        Executor.ForTasks<double, BlockJob>(job, pieces, items * itemWork, scratchBytes);
        computation.ThrowIfCancelled();
    }

    /// <summary>A pass whose pieces run one after another.</summary>
    public void Serially(int items, int block, PieceAction action) => Pass(items, block, itemWork: 0, action);

    private readonly unsafe struct BlockJob(
        SearchRun run, PieceAction action, int items, int block, long scratchBytes, (double From, double Until) share)
        : IJob<double>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
        {
            Piece range = piece;
            range.Start = piece.Start * block;
            range.End = (int)Math.Min((long)range.Start + block, items);
            if (piece.Worker == 0)
                run.Report(share.From + (share.Until - share.From) * range.Start / items);
            if (!run.hasStarted[piece.Worker])
            {
                run.hasStarted[piece.Worker] = true;
                NativeMemory.Clear(piece.Scratch, (nuint)scratchBytes);
            }

            action(in range);
        }
    }
}
