using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SymNmf.Mpi;

/// <summary>What each rank has to work with, and what must be alike on all of them.</summary>
internal static class RankResources
{
    // Below this many entries a rank's garbage is not worth a full collection.
    private const long EntriesWorthCollecting = 1 << 20;

    /// <summary>The solve works in native memory, so nothing in it would prompt the collector to give back the lists that prepared the matrix.</summary>
    public static void ReturnMemory(long entries)
    {
        if (entries >= EntriesWorthCollecting)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>Ranks on one host that may run on the same processors divide them. Collective.</summary>
    public static int DefaultThreads(MpiWorld world)
    {
        string where = $"{Environment.MachineName} {Affinity.Describe()}";
        ulong place = where.Aggregate(new RandomKey(0), (key, letter) => key.Derive(letter)).Value;
        return Math.Max(Environment.ProcessorCount / world.FromAll(place).AsSpan().Count(place), 1);
    }

    /// <summary>
    /// Every rank repeats the small k × k steps and branches on their results, so all must make the same choices and get
    /// the same bits. Returns the options with this rank's threads and the smallest memory limit of any rank.
    /// </summary>
    public static SymNmfOptions Agree(MpiJob job, SymNmfOptions options, int rank, bool isWarm)
    {
        MpiWorld world = job.World;
        world.RequireSame(
            $"{RuntimeInformation.ProcessArchitecture} with {(Vector512.IsHardwareAccelerated ? 512 : 8 * Vector<byte>.Count)}-bit vectors",
            "their processors",
            "They would round differently. Run on nodes of one kind, or set DOTNET_EnableAVX512=0 on all of them.");
        SymNmfOptions shared = options with { Threads = null, MemoryLimit = null, TimeLimit = null, Progress = null, NativeLibraryPath = null };
        world.RequireSame(FormattableString.Invariant($"k = {rank}, {(isWarm ? "a" : "no")} given start and {shared}"), "what they were asked", "Give every rank the same options.");
        return options with { Threads = options.Threads ?? job.Threads, MemoryLimit = -world.Max(-Math.Min(options.MemoryLimit ?? long.MaxValue, MemoryLimit.Bytes)) };
    }
}
