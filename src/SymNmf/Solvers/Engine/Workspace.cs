using System.Runtime.Intrinsics;
using SymNmf.Sketching;
using SymNmf.Updates;

namespace SymNmf.Solvers;

/// <summary>The most native memory that a plan has in use at once. It mirrors the arena scopes of the solve.</summary>
internal static class Workspace
{
    public static long Bytes(Plan plan, Shape shape, SymNmfOptions options)
    {
        int threads = options.Threads ?? Environment.ProcessorCount;
        double rank = shape.Rank, longest = Math.Max(shape.Rows, shape.Columns);
        double sketch = !plan.HasLowRankSketch ? 0 : (shape.IsSymmetric ? longest : shape.Rows + (double)shape.Columns) * plan.SketchWidth;
        int extraBlocks = plan.SketchesByEigensolver ? BlockEigensolver.Blocks(plan.EigenMethod) - 1 : shape.IsSymmetric ? 1 : 0;
        double building = !plan.HasLowRankSketch ? 0 : longest * plan.SketchWidth * extraBlocks + Product(shape, plan.SketchWidth, threads, isRough: plan is { SketchesByEigensolver: true, EigenMethod: EigenMethod.Chebyshev });

        int blockWidth = BlockEigensolver.Width(shape.Rank, shape.Size, shape.ElementBytes);
        double starting = plan.Start != StartMethod.Spectral ? 0
            : plan.HasLowRankSketch ? longest * (rank + 1)
            : longest * blockWidth * BlockEigensolver.Blocks(plan.EigenMethod) + Product(shape, blockWidth, threads, isRough: plan.EigenMethod == EigenMethod.Chebyshev);

        double samples = Math.Min(longest, options.Samples ?? HybridDraw<double>.DefaultSamples((int)longest, shape.Rank));
        double sampling = plan.Sketch != SketchMethod.Lvs ? 0 : longest + samples * (rank + 2) + 8.0 * (options.Samples ?? samples) / shape.ElementBytes + (shape.Traits.Sparsity.Gathers ? 0 : Product(shape, shape.Rank, threads));
        double stepping = Math.Max(Math.Max(sampling, Product(shape, shape.Rank, threads)), plan.Update == UpdateRule.Pgncg ? 2 * longest * rank : 0);
        double iterating = (shape.Rows + longest) * rank + stepping;

        double tall = shape.Columns * rank + sketch + Math.Max(building, Math.Max(starting, iterating));
        double widest = Math.Max(plan.HasLowRankSketch ? plan.SketchWidth : rank, plan.Start == StartMethod.Spectral ? blockWidth : 0);
        double pieces = Math.Min(Math.Ceiling(longest / Executor.RowBlock), Math.Clamp((1 << 18) / (widest * widest), 16, 1024));
        return (long)Math.Min(tall * shape.ElementBytes + (pieces + 60) * widest * widest * sizeof(double) + Scratch(plan, shape) * threads, 4e18);
    }

    /// <summary>The largest scratch of one thread.</summary>
    private static double Scratch(Plan plan, Shape shape)
    {
        double update = 4 * RowGroup.Bytes(shape.Rank) + (double)shape.Rank * shape.Rank * shape.ElementBytes + (plan.Update == UpdateRule.Bpp ? PivotingRule<double>.ScratchFor(shape.Rank) : 0);
        bool sorts = plan.Sketch == SketchMethod.Lvs && shape is { IsSymmetric: true, Traits: { Sparsity.Gathers: true, HasPeers: false } }
            && SortedSample.Pays((double)shape.Rows * shape.Rank * shape.ElementBytes);
        double tile = sorts ? SortedSample.ScratchBytes(shape.Rows, shape.Rank, shape.ElementBytes) : 0;
        double sampledStrip = plan.Sketch == SketchMethod.Lvs && !shape.Traits.Sparsity.Gathers ? Strip<double>.MostRows * ProductPanels<float>.BlockRowsFor(shape.Size) * shape.ElementBytes : 0;
        return Math.Max(Math.Max(update + tile, sampledStrip), 1 << 16);
    }

    /// <summary>The elements that a product with either side of the matrix needs.</summary>
    private static double Product(Shape shape, int width, int threads, bool isRough = false)
    {
        if (shape.Traits.Sparsity.Gathers)
            return Math.Max(Gathering(shape, shape.Rows, width, threads, isRough), Gathering(shape, shape.Columns, width, threads, isRough));
        int lanes = (Vector512.IsHardwareAccelerated ? Vector512<byte>.Count : Vector<byte>.Count) / shape.ElementBytes;
        (int wide, int narrow) = ProductPanels<double>.Split(width, lanes);
        return shape.Traits.ScratchBlocks * (shape.Rows + (double)shape.Columns) / 2 * (shape.Traits.ScratchColumns?.Invoke(width, lanes) ?? wide + narrow);
    }

    /// <summary>The copy or the batches of a sparse product that gathers from so many rows.</summary>
    private static double Gathering(Shape shape, int rows, int width, int threads, bool isRough)
    {
        double entries = shape.Rows * shape.Traits.EntriesPerRow, entriesPerRow = entries / Math.Max(shape.Rows + (double)shape.Columns - rows, 1);
        int stride = GatherCopy.Stride(rows, width, shape.ElementBytes, shape.Traits.Sparsity.Scales, entriesPerRow);
        int batchEntries = shape.Traits.HasPeers && stride > 0 ? 0 : WindowedProduct.BatchEntries((double)rows * width * shape.ElementBytes, entries);
        return batchEntries > 0
            ? WindowedProduct.ScratchBytes(entries, batchEntries, threads, shape.ElementBytes) / shape.ElementBytes
            : (double)rows * Math.Max(stride, isRough ? GatherCopy.HalvedStride(rows, width, shape.ElementBytes, entriesPerRow) : 0);
    }
}
