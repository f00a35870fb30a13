using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Factorization;

/// <summary>The factor of a partition into k clusters. Entries that are not positive are no edges to it.</summary>
internal sealed unsafe class MultilevelStart<T> : Start<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public override bool LeavesZeros => true;

    public override double Bytes(in Shape<T> shape, in Plan plan, bool hasEigenpairs) =>
        Partitioner.TypicalBytes(shape.X.Rows, (long)(shape.X.Traits.EntriesPerRow * shape.X.Rows));

    public override void RequireSuited(in Shape<T> shape)
    {
        if (!shape.IsSymmetric || shape.IsDistributed)
            throw Unsuited(shape.IsSymmetric ? "spread over processes" : "rectangular");
    }

    public override bool TryFill(in Problem<T> problem, in StartInputs<T> inputs, MatrixView<T> h)
    {
        if (problem.X is not SparseOperator<T> graph)
            throw Unsuited(problem.X.Traits.Name);
        bool isFound = false;
        RandomKey key = RandomKey.For(inputs.Seed, RandomPurpose.Communities).Derive(inputs.Run);
        graph.With(new Search(problem.Executor, key, h, &isFound));
        return isFound;
    }

    private static ArgumentException Unsuited(string what) => new(
        $"The multilevel start needs a sparse graph in one process, and this matrix is {what}. Use another start.");

    private readonly struct Search(Executor executor, RandomKey key, MatrixView<T> h, bool* isFound)
        : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view)
        {
            LinkGraph graph = LinkGraph.From(executor, view);
            var labels = new Partition(executor.Arena.Take<int>(graph.Count), h.Columns);
            if (executor.IsInterrupted || graph.TotalVolume == 0)
                return;
            var partitioner = new Partitioner(executor, new(h.Columns, Tuning.Default));
            if (!partitioner.TryFind(Leveling.Apply(executor, graph, Tuning.Default), key, labels))
                return;
            LinkGraph clusters = labels.Coarsen(executor, graph);
            if (executor.IsInterrupted)
                return;
            var job = new FillJob(new(executor.Arena, graph, labels, clusters), labels, view.Scales, h);
            executor.ForRows<T, FillJob>(job, h.Rows, 4 * h.Columns);
            *isFound = true;
        }
    }

    private readonly struct FillJob(BlockFactor factor, Partition labels, T* scales, MatrixView<T> h) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            h.Slice(piece.Start, piece.End - piece.Start).Clear();
            for (int row = piece.Start; row < piece.End; row++)
            {
                if (labels[row] < 0)
                    continue;
                h[row, labels[row]] = scales == null
                    ? Precision<T>.From(factor.Entry(row))
                    : Precision<T>.From(factor.Entry(row, Precision<T>.ToDouble(scales[row]))) * scales[row];
            }
        }
    }
}
