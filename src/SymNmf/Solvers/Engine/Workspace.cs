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
        double building = !plan.HasLowRankSketch ? 0 : longest * plan.SketchWidth * extraBlocks + Product(shape, plan.SketchWidth, threads, mayBeRough: plan.SketchesByEigensolver);

        int blockWidth = BlockEigensolver.Width(shape.Rank, shape.Size, shape.ElementBytes);
        double starting = plan.Start != StartMethod.Spectral ? 0
            : plan.HasLowRankSketch ? longest * (rank + 1)
            : longest * blockWidth * BlockEigensolver.Blocks(plan.EigenMethod) + Product(shape, blockWidth, threads, mayBeRough: true);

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
        bool sorts = plan.Sketch == SketchMethod.Lvs && shape.Traits.Sparsity.Gathers && SortedSample.Pays((double)shape.Rows * shape.Rank * shape.ElementBytes);
        double tile = sorts ? SortedSample.ScratchBytes(shape.Rows, shape.Rank, shape.ElementBytes) : 0;
        double sampledStrip = plan.Sketch == SketchMethod.Lvs && !shape.Traits.Sparsity.Gathers ? Strip<double>.MostRows * ProductPanels<float>.BlockRowsFor(shape.Size) * shape.ElementBytes : 0;
        return Math.Max(Math.Max(update + tile, sampledStrip), 1 << 16);
    }

    private static double Product(Shape shape, int width, int threads, bool mayBeRough = false)
    {
        int longest = Math.Max(shape.Rows, shape.Columns);
        (bool gathers, bool scales) = shape.Traits.Sparsity;
        double entriesPerRow = shape.Traits.EntriesPerRow;
        if (gathers && WindowedProduct.Pays((double)longest * width * shape.ElementBytes, shape.Rows * entriesPerRow))
            return (double)threads * WindowedProduct.ScratchBytes(shape.ElementBytes) / shape.ElementBytes;
        int halved = mayBeRough ? GatherCopy.HalvedStride(longest, width, shape.ElementBytes, entriesPerRow) : 0;
        double copy = gathers ? (double)longest * Math.Max(halved, GatherCopy.Stride(longest, width, shape.ElementBytes, scales, entriesPerRow)) : 0;
        int lanes = (Vector512.IsHardwareAccelerated ? Vector512<byte>.Count : Vector<byte>.Count) / shape.ElementBytes;
        (int wide, int narrow) = ProductPanels<double>.Split(width, lanes);
        return copy + shape.Traits.ScratchBlocks * (shape.Rows + (double)shape.Columns) / 2 * (shape.Traits.ScratchColumns?.Invoke(width, lanes) ?? wide + narrow);
    }
}
