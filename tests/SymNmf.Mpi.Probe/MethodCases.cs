namespace SymNmf.Mpi.Probe;

/// <summary>Every method on a planted graph, against the same solve in one process.</summary>
internal static class MethodCases
{
    private const int Rank = 4;

    public static void Run(Cases cases)
    {
        MpiJob job = cases.Job;
        CsrMatrix<double> graph = Blocks.Planted(600);
        SymmetricOperator<double> whole = graph.AsSymmetric().Normalize();
        var tight = new SymNmfOptions { Tolerance = 1e-5, Threads = 1, Seed = 1 };
        (string Name, SymNmfOptions Options)[] methods =
        [
            ("automatic", tight),
            ("spectral start, BPP", tight with { Start = StartMethod.Spectral, Update = UpdateRule.Bpp }),
            ("LAI, HALS", tight with { Sketch = SketchMethod.Lai, Update = UpdateRule.Hals }),
            ("LAI, PGNCG", tight with { Sketch = SketchMethod.Lai, Update = UpdateRule.Pgncg }),
            ("compressed, MU", tight with { Sketch = SketchMethod.Compressed, Update = UpdateRule.Mu, MaxIterations = 20 }),
            ("LvS, HALS", tight with { Sketch = SketchMethod.Lvs, Update = UpdateRule.Hals, Samples = 300 }),
            ("PBB", tight with { Sketch = SketchMethod.None, Update = UpdateRule.Pbb }),
            ("restarts, gradient rule", tight with { Restarts = 2, Stop = StopRule.Gradient, Tolerance = 1e-2, MaxIterations = 20 }),
        ];
        int[][] layouts = [Blocks.Uneven, Blocks.SecondEmpty, Blocks.FirstEmpty];
        for (int index = 0; index < methods.Length; index++)
        {
            (string name, SymNmfOptions options) = methods[index];
            DistributedMatrix<double> x = Blocks.Spread<double>(job, graph, layouts[(index + job.Size) % 3]).Normalize();
            cases.Case(name, () => Compare(cases, whole, x, options));
        }

        RowMajorMatrix<double> dense = Blocks.DenseRows<double>(graph, 0, graph.Rows);
        DistributedMatrix<double> denseBlocks = Blocks.Spread<double>(job, dense, Blocks.SecondEmpty).Normalize();
        cases.Case("dense, automatic", () => Compare(cases, dense.AsSymmetric().Normalize(), denseBlocks, tight));
        cases.Case("dense, LvS", () => Compare(cases, whole, denseBlocks, methods[5].Options));
        cases.Case("single precision", () => Compare(cases, whole, Blocks.Spread<float>(job, graph, Blocks.Uneven).Normalize(), tight));
        cases.Case("not normalised", () => Compare(cases, graph.AsSymmetric(), Blocks.Spread<double>(job, graph, Blocks.FirstEmpty), tight));
        RunEdges(cases, Blocks.Spread<double>(job, graph, Blocks.Uneven).Normalize());
    }

    private static void RunEdges(Cases cases, DistributedMatrix<double> x)
    {
        MpiJob job = cases.Job;
        bool isLast = job.Rank == job.Size - 1;
        cases.Case("fewer vertices than ranks", () =>
        {
            DistributedResult<double> result = DistributedMatrix.Read<double>(job, cases.Save("pair.edges", "7 9\n")).Normalize().Factorize(1);
            cases.Expect(result.ClusterSizes is [2] && Math.Abs(result.Summary.Residual - Math.Sqrt(0.5)) < 1e-6, $"the residual is {result.Summary.Residual}");
        });
        cases.Refusal<ArgumentException>(
            "the Newton-like method", "in one process", () => x.Factorize(Rank, new() { Update = UpdateRule.Newton }));
        cases.Case("cancelling one rank stops all", () =>
        {
            using var source = new CancellationTokenSource();
            var options = new SymNmfOptions { Tolerance = 0, Progress = progress => (isLast && progress.Record.Iteration == 2 ? source.Cancel : (Action?)null)?.Invoke() };
            SolveSummary summary = x.Factorize(Rank, options, source.Token).Summary;
            cases.Expect(summary is { StopReason: StopReason.Cancelled, Iterations: < 5, Residual: < 1 }, $"the summary is {summary}");
        });
        cases.Case("one rank's time limit stops all", () =>
        {
            DistributedResult<double> result = x.Factorize(Rank, new() { TimeLimit = isLast ? TimeSpan.Zero : null });
            cases.ExpectEqual(StopReason.TimeLimit, result.Summary.StopReason, "the reason");
            cases.ExpectEqual((false, x.Size), (result.Summary.HasFactor, result.Uncovered), "the lack of a factor");
        });
        cases.Case("one rank's memory limit sets the plan of all", () =>
        {
            // Going down, the spectral start is given up before the solve is refused.
            List<StartMethod> starts = [];
            try
            {
                for (long limit = 2_000_000; limit > 0; limit = limit * 9 / 10)
                {
                    var options = new SymNmfOptions { MemoryLimit = isLast ? limit : null, MaxIterations = 0 };
                    starts.Add(x.Factorize(16, options with { Threads = isLast ? 3 : 1 }).Summary.Start);
                }
            }
            catch (InsufficientMemoryException error)
            {
                job.World.RequireSame(string.Join(' ', starts), "their plans", "");
                cases.ExpectEqual("Spectral Random", string.Join(' ', starts.Distinct()), "the starts, going down,");
                cases.ExpectEqual(StartMethod.Random, starts[^1], "the last start");
                cases.ExpectEqual(ErrorCause.SolveMemory, Errors.CauseOf(error), "the cause");
                return;
            }

            cases.Expect(false, "no limit was too low");
        });
    }

    private static void Compare<T>(Cases cases, SymmetricOperator<double> whole, DistributedMatrix<T> x, SymNmfOptions options) where T : unmanaged, IFloatingPointIeee754<T>
    {
        SymNmfResult<double> expected = SymmetricNmf.Factorize(whole, Rank, options);
        DistributedResult<T> result = x.Factorize(Rank, options);
        cases.Expect(Math.Abs(result.Summary.Residual - expected.Residual) <= 1e-4, $"the residual is {result.Summary.Residual}, not {expected.Residual}");
        cases.ExpectEqual((expected.Summary.Update, expected.Summary.Sketch, expected.Summary.Start), (result.Summary.Update, result.Summary.Sketch, result.Summary.Start), "the method");
        cases.ExpectEqual(x.Size, result.ClusterSizes.Sum() + result.Uncovered, "the number of vertices");

        // Clusters may be numbered differently, so each of ours is matched to the one it shares the most vertices with.
        long[] table = new long[(Rank + 1) * (Rank + 1)];
        for (int row = 0; row < x.LocalRows; row++)
            table[(result.Labels[row] + 1) * (Rank + 1) + expected.Labels[x.FirstRow + row] + 1]++;
        long agreeing = table.Select(cases.Job.World.Sum).Chunk(Rank + 1).Sum(counts => counts.Max());
        cases.Expect(agreeing >= 0.99 * x.Size, $"only {agreeing} labels agree");
    }
}
