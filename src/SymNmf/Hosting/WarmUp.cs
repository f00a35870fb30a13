using System.Diagnostics;
using System.Runtime;
using SymNmf.Factorization;
using SymNmf.Hosting;

namespace SymNmf;

/// <summary>
/// Has the runtime compile the library before the first real call, which would otherwise spend far longer on that than
/// a small solve takes. It changes no result, and other threads may solve meanwhile.
/// </summary>
public static class WarmUp
{
    // The runtime starts to count calls once it has met no new method for 0.1 s, or 1 s on a single processor. It
    // looks only at such intervals, and the first call of precompiled code delays it too.
    private static TimeSpan QuietTime => TimeSpan.FromSeconds(Environment.ProcessorCount == 1 ? 2.5 : 0.5);

    /// <summary>
    /// Solves small made-up problems until nothing is left to compile. Under Native AOT it returns at once.
    /// </summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>. Each has code of its own.</typeparam>
    /// <param name="rank">The k of the real calls, or null if it is to be chosen.</param>
    /// <param name="options">Which calls to prepare, and with what options.</param>
    /// <param name="cancellationToken">Ends the warm-up early, without an exception.</param>
    /// <exception cref="ArgumentException">The rank or an option is out of range.</exception>
    public static void Run<T>(int? rank, WarmUpOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        options ??= new();
        Precision<T>.RequireSupported();
        ArgumentOutOfRangeException.ThrowIfLessThan(rank ?? 1, 1, nameof(rank));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.OptimizationTime, TimeSpan.Zero);
        ArgumentNullException.ThrowIfNull(options.Settings);
        options.Settings.Validate();
        if ((options.Calls & ~WarmUpCalls.All) != 0)
            throw new ArgumentException($"The calls are {options.Calls}, which is none of their values.");
        if (!RuntimeFeature.IsDynamicCodeCompiled || options.Calls == WarmUpCalls.None)
            return;
        var rehearsal = new Rehearsal<T>(rank, options, cancellationToken);
        SolveTelemetry.IsMuted = true;
        try
        {
            rehearsal.Run();
            Repeat(rehearsal.Run, options.OptimizationTime, cancellationToken);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            // Building a graph throws when it is cancelled, and nobody wants this one.
        }
        finally
        {
            SolveTelemetry.IsMuted = false;
        }
    }

    private static void Repeat(Action round, TimeSpan limit, CancellationToken token)
    {
        long began = Stopwatch.GetTimestamp(), lastCompiled = began, compiled = JitInfo.GetCompiledMethodCount();
        while (Stopwatch.GetElapsedTime(began) < limit && !token.IsCancellationRequested)
        {
            round();
            long now = JitInfo.GetCompiledMethodCount();
            if (now != compiled)
                (compiled, lastCompiled) = (now, Stopwatch.GetTimestamp());
            else if (Stopwatch.GetElapsedTime(lastCompiled) > QuietTime)
                return;
        }
    }
}
