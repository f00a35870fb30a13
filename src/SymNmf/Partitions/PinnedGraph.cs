using SymNmf.Operators;

namespace SymNmf.Partitions;

/// <summary>Lends a sparse operator to the community search, in a scope of the arena.</summary>
internal readonly struct PinnedGraph<T>(Executor executor, Action<CsrView<T>, LinkGraph> action) : PinnedCsr<T>.IAction
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The action does not run if the work is interrupted first.</summary>
    public static void Use(Executor executor, SparseOperator<T> graph, Action<CsrView<T>, LinkGraph> action) =>
        graph.With(new PinnedGraph<T>(executor, action));

    public void Run(in CsrView<T> view)
    {
        // Levels and runs then reuse pages, where each would otherwise get fresh ones from the system. The block
        // is kept to the end, so it must leave room under the limit for the result.
        double typical = Partitioner.TypicalBytes(view.Rows, view.Entries);
        executor.Arena.Reserve((long)Math.Min(typical, executor.Arena.Room / 2));
        using Arena.Scope scope = executor.Arena.Open();
        LinkGraph links = LinkGraph.From(executor, view);
        if (!executor.IsInterrupted)
            action(view, links);
    }
}
