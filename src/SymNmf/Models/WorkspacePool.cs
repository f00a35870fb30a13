namespace SymNmf.Models;

/// <summary>
/// Keeps as many workspaces as threads have ever needed at once, so that a prediction allocates nothing.
/// </summary>
internal sealed class WorkspacePool(ModelState state)
{
    private readonly Stack<Workspace> idle = new();
    private readonly Lock gate = new();

    public Lease Rent()
    {
        Workspace? workspace;
        lock (gate)
            idle.TryPop(out workspace);
        workspace ??= new(state);
        workspace.Clear();
        return new(this, workspace);
    }

    public readonly struct Lease(WorkspacePool pool, Workspace workspace) : IDisposable
    {
        public Workspace Item => workspace;

        public void Dispose()
        {
            lock (pool.gate)
                pool.idle.Push(workspace);
        }
    }
}
