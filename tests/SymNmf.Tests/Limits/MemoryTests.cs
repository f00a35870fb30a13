using CsCheck;
using SymNmf.Testing;

namespace SymNmf.Tests.Limits;

public sealed class MemoryTests
{
    [Fact]
    public void Under_any_limit_a_solve_is_refused_beforehand_or_gives_the_same_bits_on_any_threads()
    {
        HashSet<bool> outcomes = [];
        var cases = Gen.Select(SolveCase.All, Gen.Double[0.4, 1.3], Gen.Int[2, 9], Gen.Bool);
        cases.Each(200, (drawn, share, threads, single) =>
            outcomes.Add(single ? Fits<float>(drawn, share, threads) : Fits<double>(drawn, share, threads)));
        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void The_least_limit_that_is_accepted_is_enough() =>
        Gen.Select(SolveCase.All, Gen.Int[1, 12], Gen.Bool).Each(150, (drawn, scale, single) =>
        {
            // Ranks up to the size itself, where the k × k matrices outweigh the blocks.
            SymNmfOptions options = drawn.Options with { MaxIterations = 2, Restarts = 1 };
            drawn = drawn with { Rank = Math.Min(drawn.Rank * scale, drawn.Size), Options = options };
            Assert.True(single ? Fits<float>(drawn, 1, 3) : Fits<double>(drawn, 1, 3));
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_estimate_covers_a_native_library_too(bool isMkl)
    {
        string path = isMkl ? Prerequisite.Mkl() : Prerequisite.OpenBlas();
        SolveCase.All.Each(40, drawn =>
        {
            SymNmfOptions options = drawn.Options with { Backend = BackendKind.Mkl, NativeLibraryPath = path };
            SymmetricOperator<double> x = drawn.Operator<double>();
            drawn.Factorize(x, options with { MemoryLimit = Need(drawn, x, options) });
        });
        var native = new SymNmfOptions { Backend = BackendKind.Mkl, NativeLibraryPath = path };
        SolveSummary summary = SymmetricNmf.Factorize(Matrices.Cliques(9, 9).ToOperator(), 2, native).Summary;
        Assert.Equal(isMkl ? "MKL" : "OpenBLAS", summary.NativeLibrary);
    }

    [Fact]
    public void Threads_never_change_the_plan_as_the_limit_falls()
    {
        SymmetricOperator<double> x = Matrices.LargePlanted<double>(2000, 4, 200, 1);
        HashSet<(SketchMethod, StartMethod)> plans = [];
        for (long limit = 3_000_000; limit >= 1_950_000; limit -= 25_000)
        {
            var options = new SymNmfOptions { MemoryLimit = limit, MaxIterations = 3, Backend = BackendKind.Managed };
            SymNmfResult<double>? one = OrRefused(() => SymmetricNmf.Factorize(x, 4, options with { Threads = 1 }));
            SymNmfResult<double>? many = OrRefused(() => SymmetricNmf.Factorize(x, 4, options with { Threads = 4 }));
            Assert.Equal(one?.Factor.ToArray(), many?.Factor.ToArray());
            plans.Add((one?.Summary.Sketch ?? default, one?.Summary.Start ?? default));
        }

        Assert.InRange(plans.Count, 2, 4);
    }

    [Fact]
    public void An_operator_without_a_summary_is_probed_within_the_limit_and_the_estimate_says_how_much_that_takes()
    {
        const int Size = 50_000;
        int[] starts = [.. Enumerable.Range(0, Size + 1)];
        int[] columns = [.. Enumerable.Range(0, Size).Select(row => row ^ 1)];
        var x = new LoopOperator<double>(new(Size, Size, starts, columns, Enumerable.Repeat(1.0, Size).ToArray()));
        var options = new SymNmfOptions { MaxIterations = 2, Threads = 2 };
        Assert.InRange(Allocations.EstimateOverUse(x, 2, options), 1, 1.1);

        SymNmfOptions limited = options with { MemoryLimit = 5_000_000 };
        using var solver = new SymNmfSolver<double>(Size, 2, limited);
        Assert.True(solver.Solve(x, new double[2 * Size]).HasFactor);
        Assert.InRange(solver.Executor.Arena.PeakBytes, 1, 5_000_000);
        Assert.InRange(SymmetricNmf.EstimateMemory(x, 2, limited), 1, 5_000_000);
    }

    [Theory]
    [MemberData(nameof(Computations.Names), MemberType = typeof(Computations))]
    public void Under_any_limit_other_work_is_refused_or_gives_the_same_bits_on_any_threads(string name)
    {
        double[] expected = Computations.Run(name, new() { Threads = 1 })();
        Assert.Throws<InsufficientMemoryException>(() => Computations.Run(name, new() { MemoryLimit = 100_000 }));
        Gen.Select(Gen.Double[5, 7], Gen.Int[2, 9]).Each(12, drawn =>
        {
            (double digits, int threads) = drawn;
            var options = new ComputeOptions { MemoryLimit = (long)Math.Pow(10, digits) };
            double[]? one = OrRefused(() => Computations.Run(name, options with { Threads = 1 })(), anyCause: true);
            Assert.Equal(one, OrRefused(() => Computations.Run(name, options with { Threads = threads })(), true));
            Assert.Equal(expected, one ?? expected);
        });
    }

    [Fact]
    public void Suggesting_a_rank_is_refused_before_any_product()
    {
        var x = new CallbackOperator(Matrices.LargePlanted<double>(5000, 4, 10, 1));
        var options = new SymNmfOptions { MemoryLimit = 5_000_000 };
        var error = Assert.Throws<InsufficientMemoryException>(() => SymmetricNmf.SuggestRank(x, 120, options));
        Assert.Equal((ErrorCause.RankSearchMemory, 0), (Errors.CauseOf(error), x.Products));
        Assert.Equal($"{Errors.StatementOf(error)} Lower the largest rank to consider.", error.Message);
    }

    [Fact]
    public unsafe void The_arena_refuses_what_would_pass_the_limit_and_stays_usable()
    {
        using var arena = new Arena { Limit = 10_000 };
        arena.Hold(4000, "An input");
        using (arena.Open())
        {
            arena.Allocate<byte>(4000);
            Assert.Throws<InsufficientMemoryException>(() => arena.Allocate<byte>(2001));
            Assert.Throws<InsufficientMemoryException>(() => arena.Hold(2001, "A result"));
        }

        Assert.Equal(6000, arena.Room);
    }

    [Theory]
    [InlineData("0::/a/b", "a/memory.max", 750, 1000)]
    [InlineData("0::/elsewhere", "memory.max", 750, 1000)]
    [InlineData("5:cpu:/\n4:memory:/a/b", "memory/a/b/memory.limit_in_bytes", 750, 1000)]
    [InlineData("0::/a/b", "a/memory.max", 300, 300)]
    [InlineData("0::/a/b", "other/memory.max", 750, 750)]
    public void A_container_gives_its_whole_limit_unless_the_heap_was_limited_on_purpose(
        string groups, string file, long heap, long expected)
    {
        DirectoryInfo root = Directory.CreateTempSubdirectory();
        void Write(string path, string text)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Join(root.FullName, path))!);
            File.WriteAllText(Path.Join(root.FullName, path), text + "\n");
        }

        Write("proc/self/cgroup", groups);
        Write("sys/fs/cgroup/a/b/memory.max", "max");
        Write("sys/fs/cgroup/" + file, "1000");
        long whole = ControlGroup.WholeOf(heap, root.FullName);
        root.Delete(recursive: true);
        Assert.Equal(expected, whole);
    }

    private static long Need<T>(SolveCase drawn, SymmetricOperator<T> x, SymNmfOptions options)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // The estimate is that of a cold solve, which at a random start needs what a warm one does.
        if (drawn.IsWarm)
            options = options with { Start = StartMethod.Random };
        return x.Traits.StoredBytes + SymmetricNmf.EstimateMemory(x, drawn.Rank, options);
    }

    private static bool Fits<T>(SolveCase drawn, double share, int threads)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        SymmetricOperator<T> x = drawn.Operator<T>();
        SymNmfOptions options = drawn.Options with { MemoryLimit = (long)(share * Need(drawn, x, drawn.Options)) };
        T[]? one = OrRefused(() => drawn.Factorize(x, options).Factor.ToArray());
        Assert.Equal(one, OrRefused(() => drawn.Factorize(x, options with { Threads = threads }).Factor.ToArray()));
        return one is not null;
    }

    /// <summary>A solve that runs into the limit on its way, rather than being refused, is a failure.</summary>
    private static TResult? OrRefused<TResult>(Func<TResult> work, bool anyCause = false) where TResult : class
    {
        try
        {
            return work();
        }
        catch (InsufficientMemoryException error) when (anyCause || Errors.CauseOf(error) == ErrorCause.SolveMemory)
        {
            return null;
        }
    }
}
