using SymNmf.Backends;
using SymNmf.Runtime;

namespace SymNmf.Mpi.Probe;

/// <summary>The distributed products against plain loops, and the bytes they send against the formulas in docs/mpi.md.</summary>
internal static unsafe class ProductCases
{
    private const int Width = 7;

    public static void Run(Cases cases)
    {
        // A heavy diagonal, a vertex with no edges, and one whose edges are far lighter than its loop.
        RowMajorMatrix<double> dense = Blocks.Dense(700, 700, (row, column) =>
            row == column ? 3 : row == 5 || column == 5 ? 0 : (1.5 + Math.Sin(row * column)) * (row == 350 || column == 350 ? 1e-20 : 1));
        CsrMatrix<double> weighted = Blocks.Sparse(Blocks.Dense(700, 700, (row, column) => row == column || (long)row * column % 211 == 1 ? dense[row, column] : 0));
        foreach ((string name, StoredMatrix<double> whole) in new (string, StoredMatrix<double>)[] { ("dense", dense), ("weighted", weighted), ("pattern", Blocks.Planted(700)) })
        {
            foreach (int[] weights in new[] { Blocks.Uneven, Blocks.SecondEmpty })
            {
                DistributedMatrix<double> x = Blocks.Spread<double>(cases.Job, whole, weights);
                cases.Case($"{name} in blocks {string.Join(':', weights)}", () => Compare(cases, x, whole, (row, column) => whole[row, column]));
                cases.Case($"{name} normalised in blocks {string.Join(':', weights)}", () => Compare(cases, x.Normalize(weights[0] - 1), whole, Normalized(whole, weights[0] - 1)));
            }
        }

        CountIterations(cases);
        cases.Case("a rough product rounds as it does in one process", () => CompareRough(cases));
        cases.Case("silhouettes and the cut, with loops, an uncovered vertex and an empty block", () =>
        {
            RowMajorMatrix<double> factor = Blocks.Dense(700, 3, (row, column) => row != 5 && row % 3 == column ? 1.0 : 0);
            foreach (StoredMatrix<double> whole in new StoredMatrix<double>[] { dense, weighted })
            {
                DistributedMatrix<double> x = Blocks.Spread<double>(cases.Job, whole, Blocks.FirstEmpty);
                ClusterQuality actual = x.Evaluate(new(x.Layout, x.Ids, new(Blocks.DenseRows<double>(factor, x.FirstRow, x.LocalRows), default, [])), new());
                ClusterQuality expected = ClusterMeasures.Evaluate(whole.AsSymmetric(), ClusterAssignment.FromFactor(factor.AsMatrixSpan()).Labels);
                cases.Expect(Math.Abs(actual.MeanSilhouette - expected.MeanSilhouette) + Math.Abs(actual.NormalizedCut - expected.NormalizedCut) < 1e-9, "the measures differ");
            }
        });
    }

    private static void CompareRough(Cases cases)
    {
        const int Size = 27_000, Columns = 20;
        int[] steps = [1, 977, 9_001, Size - 9_001, Size - 977, Size - 1];
        int[] starts = [.. Enumerable.Range(0, Size + 1).Select(row => steps.Length * row)];
        int[] neighbours = [.. Enumerable.Range(0, Size).SelectMany(row => steps.Select(step => (row + step) % Size).Order())];
        var whole = new CsrMatrix<double>(Size, Size, starts, neighbours);
        using var backend = Backend<double>.Create(new() { Threads = 1, Backend = BackendKind.Managed });
        MatrixView<double> block = backend.Arena.Matrix<double>(Size, Columns), expected = backend.Arena.Matrix<double>(Size, Columns);
        for (int index = 0; index < block.Length; index++)
            block.Data[index] = 1.5 + Math.Sin(index);
        SymmetricOperator<double> alone = whole.AsSymmetric().Normalize();
        alone.Prepare(backend);
        alone.ApplyRoughly(backend, block, expected);

        DistributedMatrix<double> x = Blocks.Spread<double>(cases.Job, whole, Blocks.SecondEmpty).Normalize();
        backend.Executor.Ranks = x.Layout;
        MatrixView<double> result = backend.Arena.Matrix<double>(x.LocalRows, Columns);
        x.Block.ApplyRoughly(backend, block.Slice(x.FirstRow, x.LocalRows), result);
        cases.ExpectRows(RowMajorMatrix<double>.CopyOf(expected), x.FirstRow, RowMajorMatrix<double>.CopyOf(result), 1e-12, byRow: true);
    }

    private static void CountIterations(Cases cases)
    {
        CsrMatrix<double> whole = Blocks.Planted(700);
        DistributedMatrix<double> x = Blocks.Spread<double>(cases.Job, whole, Blocks.Uneven);
        long crossings = Crossings(x, whole, _ => true), product = crossings * Width * sizeof(double), ranks = cases.Job.Size;
        Count(UpdateRule.Hals, SketchMethod.None, 2 * product, 2 * product, reduced: 16 * (Width * Width + 2));
        Count(UpdateRule.Pgncg, SketchMethod.None, product, product);
        Count(UpdateRule.Hals, SketchMethod.Lai, 0, 0);
        Count(UpdateRule.Hals, SketchMethod.Lvs, 2 * (ranks - 1) * Width * sizeof(double), 2 * (ranks - 1) * (50 * (Width * sizeof(double) + 4) + 4 * ranks));

        void Count(UpdateRule rule, SketchMethod sketch, long least, long most, long? reduced = null) => cases.Case($"the bytes of an iteration of {rule} with sketch {sketch}", () =>
        {
            List<(long Sent, long Reduced)> counts = [];
            var options = new SymNmfOptions { Update = rule, Sketch = sketch, Samples = 50, Refine = false, Tolerance = 0, MaxIterations = 4 };
            x.Factorize(Width, options with { Progress = _ => counts.Add((cases.Job.Messages.BytesSent, cases.Job.Messages.BytesReduced)) });
            long sent = cases.Job.World.Sum(counts[2].Sent - counts[1].Sent), added = counts[2].Reduced - counts[1].Reduced;
            cases.Expect(sent >= least && sent <= most, $"{sent} bytes were sent, not {least} to {most}");
            cases.ExpectEqual(reduced ?? added, added, "the bytes reduced");
        });
    }

    private static Func<int, int, double> Normalized(StoredMatrix<double> whole, double regularization)
    {
        double[] degrees = [.. Enumerable.Range(0, whole.Rows).Select(row => Enumerable.Range(0, whole.Rows).Sum(column => column == row ? 0 : whole[row, column]))];
        double addend = regularization * degrees.Average();
        return (row, column) => row == column || whole[row, column] == 0 ? 0 : whole[row, column] / Math.Sqrt((degrees[row] + addend) * (degrees[column] + addend));
    }

    private static void Compare(Cases cases, DistributedMatrix<double> x, StoredMatrix<double> whole, Func<int, int, double> entry)
    {
        double[] entries = Blocks.Dense(x.Size, x.Size, entry).ToArray();
        using var backend = Backend<double>.Create(new() { Threads = 1 + cases.Job.Rank % 2, Backend = BackendKind.Managed });
        backend.Executor.Ranks = x.Layout;
        MatrixSummary summary = x.Block.Prepare(backend);
        cases.Expect(Math.Abs(summary.SquaredNorm / entries.Sum(value => value * value) - 1) < 1e-10, "the norm is wrong");
        cases.Expect(Math.Abs(summary.Sum / entries.Sum() - 1) < 1e-10 && Math.Abs(summary.Maximum / entries.Max() - 1) < 1e-10, "the sum or the maximum is wrong");
        foreach (bool isSampled in new[] { false, true })
        {
            Func<int, bool> isUsed = row => !isSampled || row % 7 is 0 or 1 or 3 or 4;
            int[] used = [.. Enumerable.Range(0, x.LocalRows).Where(row => isUsed(x.FirstRow + row))], allUsed = [.. Enumerable.Range(0, x.Size).Where(isUsed)];
            MatrixView<double> block = backend.Arena.Matrix<double>(used.Length, Width), result = backend.Arena.ZeroMatrix<double>(x.LocalRows, Width);
            for (int index = 0; index < block.Length; index++)
                block.Data[index] = Factor(x.FirstRow + used[index / Width], index % Width);
            long before = cases.Job.Messages.BytesSent;
            fixed (int* rows = used)
            {
                if (isSampled)
                    x.Block.ApplySampled(backend, new(rows, block), result);
                else
                    x.Block.Apply(backend, block, result);
            }

            long sent = cases.Job.World.Sum(cases.Job.Messages.BytesSent - before), ranks = cases.Job.Size;
            RowMajorMatrix<double> expected = Blocks.Dense(x.Size, Width, (row, column) => allUsed.Sum(other => entries[row * x.Size + other] * Factor(other, column)));
            cases.ExpectRows(expected, x.FirstRow, RowMajorMatrix<double>.CopyOf(result), 1e-12, byRow: true);
            cases.ExpectEqual(Crossings(x, whole, isUsed) * (Width * sizeof(double) + (isSampled ? 4 : 0)) + (isSampled ? 4 * ranks * (ranks - 1) : 0), sent, "the bytes sent");
        }
    }

    private static double Factor(int row, int column) => 1 + (row * 31 + column * 17) % 23;

    /// <summary>The pairs of a vertex and another rank that holds one of its neighbours.</summary>
    private static long Crossings(DistributedMatrix<double> x, StoredMatrix<double> whole, Func<int, bool> isUsed)
    {
        int[] owners = [.. Enumerable.Range(0, x.Layout.Size).SelectMany(rank => Enumerable.Repeat(rank, x.Layout.RowsOf(rank)))];
        return Enumerable.Range(0, x.Size).Where(isUsed).Sum(row =>
            (whole is CsrMatrix<double> sparse ? sparse.RowColumns(row).ToArray().Select(column => owners[column]) : owners).Distinct().Count(owner => owner != owners[row]));
    }
}
