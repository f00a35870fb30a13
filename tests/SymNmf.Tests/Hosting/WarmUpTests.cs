using System.Reflection;
using System.Runtime;
using System.Runtime.Loader;

namespace SymNmf.Tests.Hosting;

public sealed class WarmUpTests
{
    private static readonly WarmUpOptions Brief = new() { OptimizationTime = TimeSpan.Zero };

    /// <summary>Each case loads the library and the tests anew, so that none of their code has been compiled.</summary>
    [Theory]
    [InlineData(WarmUpCalls.FactorizeSparse)]
    [InlineData(WarmUpCalls.FactorizeDense)]
    [InlineData(WarmUpCalls.ClusterGraph)]
    [InlineData(WarmUpCalls.ClusterPoints)]
    [InlineData(WarmUpCalls.ClusterDocuments)]
    public void The_first_real_call_finds_nearly_all_its_code_compiled(WarmUpCalls call)
    {
        Assembly tests = new FreshContext().LoadFromAssemblyPath(typeof(WarmUpTests).Assembly.Location);
        Type fresh = tests.GetType(GetType().FullName!)!;
        MethodInfo count = fresh.GetMethod(nameof(CountCompiled), BindingFlags.NonPublic | BindingFlags.Static)!;
        (long warming, long afterwards) = ((long, long))count.Invoke(null, [(int)call])!;
        Assert.True(warming > 300 && afterwards < 20, $"{warming} methods in the warm-up, and {afterwards} after it.");
    }

    [Fact]
    public void Any_valid_options_serve_and_their_callbacks_are_not_called()
    {
        WarmUpOptions sparse = Brief with { Calls = WarmUpCalls.FactorizeSparse };
        foreach ((UpdateRule update, SketchMethod sketch) in Methods.Pairs)
        {
            SymNmfOptions solver = Methods.Of(update, sketch) with
            {
                MaxIterations = 1,
                MemoryLimit = 1,
                Samples = 100_000,
                Progress = _ => Assert.Fail("The host's callback was called."),
            };
            WarmUp.Run<double>(3, sparse with { Settings = new() { Solver = solver } });
        }

        var settings = new ClusterOptions { Neighbors = 5000, SearchProgress = _ => Assert.Fail() };
        foreach (Similarity similarity in Enum.GetValues<Similarity>())
            WarmUp.Run<double>(3, Brief with { Settings = settings with { Similarity = similarity } });
        foreach (StartMethod start in Enum.GetValues<StartMethod>())
            WarmUp.Run<double>(3, Brief with { Settings = new() { Solver = new() { Start = start } } });
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    [InlineData(10_000)]
    public void Any_rank_serves(int? rank) => Assert.Null(Record.Exception(() => WarmUp.Run<float>(rank, Brief)));

    [Fact]
    public void Cancellation_ends_it_without_an_exception()
    {
        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(30));
        var endless = new WarmUpOptions { OptimizationTime = TimeSpan.MaxValue };
        Assert.Null(Record.Exception(() => WarmUp.Run<double>(3, endless, soon.Token)));
    }

    [Fact]
    public void Bad_arguments_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("rank", () => WarmUp.Run<double>(0));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => WarmUp.Run<double>(2, new() { OptimizationTime = TimeSpan.MinValue }));
        Assert.Throws<ArgumentException>(() => WarmUp.Run<double>(2, new() { Calls = (WarmUpCalls)64 }));
        Assert.Throws<ArgumentException>(() => WarmUp.Run<double>(2, new() { Settings = new() { Neighbors = 0 } }));
    }

    private static (long, long) CountCompiled(int call)
    {
        const int Size = 256, Rank = 5;
        Dense planted = Matrices.Planted(Size, Rank, 1);
        CsrMatrix<double> sparse = planted.ToCsr<double>();
        RowMajorMatrix<double> points = Matrices.Uniform(Size, 20, 1).ToRowMajor<double>();
        double[] dense = planted.ToValues<double>(), factor = new double[Size * Rank];
        var options = new SymNmfOptions { Threads = 1 };
        var settings = new ClusterOptions { Solver = options };
        long before = JitInfo.GetCompiledMethodCount(currentThread: true);
        WarmUp.Run<double>(Rank, Brief with { Calls = (WarmUpCalls)call, Settings = settings });
        long warm = JitInfo.GetCompiledMethodCount(currentThread: true);
        _ = (WarmUpCalls)call switch
        {
            WarmUpCalls.ClusterGraph => Clusterer.ClusterGraph(sparse.AsSymmetric(), Rank, settings).Labels,
            WarmUpCalls.ClusterPoints => Clusterer.ClusterPoints(points, Rank, settings).Labels,
            WarmUpCalls.ClusterDocuments => Clusterer.ClusterDocuments(sparse, Rank, settings).Labels,
            WarmUpCalls.FactorizeDense =>
                SymmetricNmf.Factorize(DenseSymmetric.FromValues(dense, Size), Rank, options).Labels,
            _ => SymmetricNmf.Factorize(sparse.AsSymmetric(), Rank, options).Labels,
        };
        if ((WarmUpCalls)call == WarmUpCalls.FactorizeSparse)
        {
            using var solver = new SymNmfSolver<double>(Size, Rank, options);
            solver.Solve(sparse.AsSymmetric().Normalize(), factor);
        }

        return (warm - before, JitInfo.GetCompiledMethodCount(currentThread: true) - warm);
    }

    private sealed class FreshContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name == "SymNmf" ? LoadFromAssemblyPath(typeof(WarmUp).Assembly.Location) : null;
    }
}
