using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using System.Text.Json;
using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Interop;

namespace SymNmf.Cli.Commands;

/// <summary>doctor: the machine, and the search for a native library. Finding none is no failure, since none is needed.</summary>
internal static class DoctorCommand
{
    private static readonly (SymbolGroups Group, string Word)[] Groups =
    [
        (SymbolGroups.Blas, "blas"), (SymbolGroups.Lapack, "lapack"), (SymbolGroups.Sparse, "sparse"), (SymbolGroups.SparseOptimize, "sparseOptimize"),
        (SymbolGroups.Vsl, "vsl"), (SymbolGroups.LocalThreads, "localThreads"), (SymbolGroups.ProcessThreads, "processThreads"),
    ];

    private static int VectorBits => SimdSupport.VectorBits;

    private static long MemoryBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static int Run(Settings settings, Terminal terminal)
    {
        var search = NativeLibrarySearch.Find();
        if (settings.PrintsJson)
            Json.Print(terminal, json => WriteJson(json, search));
        else
            terminal.Print(Describe(search).ToString());
        return ExitCode.Done;
    }

    private static Summary Describe(NativeLibrarySearch search)
    {
        var summary = new Summary();
        summary.Add("symnmf", $"{About.Version} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}");
        summary.Add("cpu", ProcessorName());
        summary.Add("vectors", VectorBits == 0 ? "not accelerated" : $"{VectorBits} bits");
        DescribeCaches(summary, CacheProfile.Current);
        summary.Add("threads", Words.Number(Environment.ProcessorCount, "0"));
        summary.Add("memory", $"{Words.Number(MemoryBytes / 1e9, "0.#")} GB");
        foreach (SearchAttempt attempt in search.Attempts)
            summary.Add("tried", attempt.ToString());
        summary.Add("library", search.Library?.Path ?? "none found. Everything works without one, on the managed backend.");
        if (search.Library is { } library)
        {
            summary.Add("version", library.Version ?? "unknown");
            summary.Add("has", string.Join(", ", GroupWords(library.Groups)));
            summary.Add("lacks", string.Join(", ", GroupWords(~(library.Groups | SymbolGroups.LocalThreads | SymbolGroups.ProcessThreads)).DefaultIfEmpty("nothing")));
        }

        summary.Add("get MKL", NativeLibrarySearch.InstallAdvice.ReplaceLineEndings("\n          "));
        return summary;
    }

    private static void DescribeCaches(Summary summary, CacheProfile caches)
    {
        static string Size(long bytes) => $"{Words.Number(bytes >> 10, "0")} KB";
        string sizes = $"L1 {Size(caches.FirstLevelBytes)}, L2 {Size(caches.SecondLevelBytes)}";
        summary.Add("caches", caches.IsDetected ? sizes : $"{sizes} (assumed)");
        summary.Add("dense", $"runs of up to {Words.Number(caches.DenseRunLength, "0")} columns");
        string prefetching = SimdSupport.CanPrefetch
            ? $"prefetched above {Size(caches.SparsePrefetchBytes)}"
            : "never prefetched";
        summary.Add("sparse", $"factors are {prefetching}, and padded above {Size(caches.SparsePaddingBytes)}");
    }

    private static void WriteCaches(Utf8JsonWriter json, CacheProfile caches)
    {
        json.WriteStartObject("caches");
        json.WriteBoolean("detected", caches.IsDetected);
        json.WriteNumber("firstLevelBytes", caches.FirstLevelBytes);
        json.WriteNumber("secondLevelBytes", caches.SecondLevelBytes);
        json.WriteBoolean("canPrefetch", SimdSupport.CanPrefetch);
        json.WriteNumber("denseRunLength", caches.DenseRunLength);
        json.WriteNumber("sparsePrefetchBytes", caches.SparsePrefetchBytes);
        json.WriteNumber("sparsePaddingBytes", caches.SparsePaddingBytes);
        json.WriteEndObject();
    }

    private static void WriteJson(Utf8JsonWriter json, NativeLibrarySearch search)
    {
        json.WriteString("version", About.Version);
        json.WriteString("runtime", RuntimeInformation.FrameworkDescription);
        json.WriteString("platform", RuntimeInformation.RuntimeIdentifier);
        json.WriteString("cpu", ProcessorName());
        json.WriteNumber("vectorBits", VectorBits);
        WriteCaches(json, CacheProfile.Current);
        json.WriteNumber("threads", Environment.ProcessorCount);
        json.WriteNumber("memoryBytes", MemoryBytes);
        json.WriteObjects("tried", search.Attempts, attempt =>
        {
            json.WriteString("source", attempt.Source);
            json.WriteString("location", attempt.Location);
            json.WriteString("problem", attempt.Problem);
        });
        json.WritePropertyName("library");
        if (search.Library is { } library)
        {
            json.WriteStartObject();
            json.WriteString("path", library.Path);
            json.WriteString("version", library.Version);
            json.WriteBoolean("mkl", library.IsMkl);
            json.WriteStrings("symbolGroups", GroupWords(library.Groups));
            json.WriteEndObject();
        }
        else
        {
            json.WriteNullValue();
        }

        json.WriteString("installAdvice", NativeLibrarySearch.InstallAdvice);
    }

    private static IEnumerable<string> GroupWords(SymbolGroups groups) => Groups.Where(entry => groups.HasFlag(entry.Group)).Select(entry => entry.Word);

    /// <summary>An x86 processor spells its name in three CPUID leaves. Others are known by their architecture.</summary>
    private static string ProcessorName()
    {
        const int FirstLeaf = unchecked((int)0x80000002);
        if (!X86Base.IsSupported || (uint)X86Base.CpuId(int.MinValue, 0).Eax < 0x80000004)
            return RuntimeInformation.ProcessArchitecture.ToString();
        Span<int> name = stackalloc int[12];
        for (int leaf = 0; leaf < 3; leaf++)
            (name[4 * leaf], name[4 * leaf + 1], name[4 * leaf + 2], name[4 * leaf + 3]) = X86Base.CpuId(FirstLeaf + leaf, 0);
        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(name)).Trim('\0', ' ');
    }
}
