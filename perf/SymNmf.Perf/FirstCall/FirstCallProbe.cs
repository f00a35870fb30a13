using System.Reflection;
using System.Runtime;
using System.Runtime.CompilerServices;

namespace SymNmf.Perf.FirstCall;

/// <summary>
/// A fresh process that makes one kind of call on 256 items in 4 groups. It fills its arrays without the library, so
/// that nothing of that is compiled before the clock starts.
/// </summary>
internal sealed class FirstCallProbe : IDisposable
{
    public const string Command = "first-call-probe";

    private const int Size = 256;
    private const int Rank = 4;
    private const int Dimensions = 20;
    private const int Terms = 300;

    private readonly Random random = new(1);
    private readonly double[] dense = new double[Size * Size];
    private readonly double[] points = new double[Size * Dimensions];
    private readonly double[] factor = new double[Size * Rank];
    private readonly (int[] Starts, int[] Columns, double[] Values) graph;
    private readonly (int[] Starts, int[] Columns, double[] Values) counts;
    private SymNmfSolver<double>? solver;
    private SymmetricOperator<double>? kept;

    private FirstCallProbe()
    {
        for (int row = 0; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
                dense[row * Size + column] = dense[column * Size + row] = Draw(row, column);
            for (int column = 0; column < Dimensions; column++)
                points[row * Dimensions + column] = random.NextDouble() + (row % Rank == column % Rank ? 0.7 : 0);
        }

        graph = Compress(Size, (row, column) => dense[row * Size + column]);
        counts = Compress(Terms, Draw);
    }

    /// <summary>The calls, with what a host warms up for each.</summary>
    public static (string Name, WarmUpCalls WarmUp)[] Calls =>
    [
        ("factorize", WarmUpCalls.FactorizeSparse), ("solver", WarmUpCalls.FactorizeSparse),
        ("dense", WarmUpCalls.FactorizeDense), ("graph", WarmUpCalls.ClusterGraph),
        ("points", WarmUpCalls.ClusterPoints), ("documents", WarmUpCalls.ClusterDocuments),
    ];

    /// <summary>
    /// Prints the seconds of the warm-up, the first call and a steady one, and the methods that the first compiled.
    /// </summary>
    public static int Run(string call, string mode)
    {
        using var probe = new FirstCallProbe();
        Action work = () => probe.Call(call);
        double warmUp = mode == "cold" ? 0 : Clock.Seconds(() => probe.Warm(call, isBrief: mode == "brief"));
        if (mode != "cold")
            CompileOwnCode(work);
        long before = JitInfo.GetCompiledMethodCount(currentThread: true);
        double first = Clock.Seconds(work);
        long compiled = JitInfo.GetCompiledMethodCount(currentThread: true) - before;
        double steady = mode == "full" ? Enumerable.Range(0, 8).Min(_ => Clock.Typical(work)) : 0;
        Console.WriteLine(FormattableString.Invariant($"{warmUp} {first} {steady} {compiled}"));
        return 0;
    }

    public void Dispose() => solver?.Dispose();

    /// <summary>
    /// No library can warm up its caller, and these few methods take longer to compile than a solve takes.
    /// </summary>
    private static void CompileOwnCode(Action work)
    {
        RuntimeHelpers.PrepareMethod(work.Method.MethodHandle);
        foreach (string name in (string[])[nameof(Call), nameof(Labels), nameof(Graph)])
        {
            MethodInfo method = typeof(FirstCallProbe).GetMethod(name, BindingFlags.NonPublic | BindingFlags.Instance)!;
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }

    private static (int[], int[], double[]) Compress(int width, Func<int, int, double> entry)
    {
        int[] starts = new int[Size + 1], columns = new int[Size * width];
        double[] values = new double[Size * width];
        int count = 0;
        for (int row = 0; row < Size; starts[++row] = count)
        {
            for (int column = 0; column < width; column++)
            {
                (columns[count], values[count]) = (column, entry(row, column));
                count += values[count] > 0 ? 1 : 0;
            }
        }

        return (starts, columns[..count], values[..count]);
    }

    private double Draw(int row, int column) =>
        random.NextDouble() < (row % Rank == column % Rank ? 0.2 : 0.01) ? 1 : 0;

    private SymmetricOperator<double> Graph() => SparseSymmetric.FromPattern<double>(graph.Starts, graph.Columns);

    private void Warm(string call, bool isBrief)
    {
        var options = new WarmUpOptions { Calls = Array.Find(Calls, entry => entry.Name == call).WarmUp };
        WarmUp.Run<double>(Rank, isBrief ? options with { OptimizationTime = TimeSpan.Zero } : options);
        if (call == "solver")
            (solver, kept) = (new(Size, Rank), Graph().Normalize());
    }

    private void Call(string call)
    {
        if (call == "solver")
            (solver ??= new(Size, Rank)).Solve(kept ??= Graph().Normalize(), factor);
        else
            GC.KeepAlive(Labels(call));
    }

    private int[] Labels(string call) => call switch
    {
        "factorize" => SymmetricNmf.Factorize(Graph().Normalize(), Rank).Labels,
        "dense" => SymmetricNmf.Factorize(DenseSymmetric.FromValues(dense, Size).Normalize(), Rank).Labels,
        "graph" => Clusterer.ClusterGraph(Graph(), Rank).Labels,
        "points" => Clusterer.ClusterPoints(new RowMajorMatrix<double>(points, Size, Dimensions), Rank).Labels,
        _ => Clusterer.ClusterDocuments(
            new CsrMatrix<double>(Size, Terms, counts.Starts, counts.Columns, counts.Values), Rank).Labels,
    };
}
