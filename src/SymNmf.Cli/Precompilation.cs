namespace SymNmf.Cli;

/// <summary>
/// Warms the library up on another core while the arguments and the input are read. The kernels are compiled for the
/// processor at hand, which takes longer than a small solve, and this way the real one finds them ready.
/// </summary>
internal static class Precompilation
{
    // A warm-up of higher rank would compete with the real solve for longer than it saves.
    private const int MostRank = 16;

    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount == 1 || arguments is not ["cluster" or "factor", _, ..])
            return;
        new Thread(() => Run(arguments)) { IsBackground = true }.UnsafeStart();
    }

    /// <summary>
    /// The arguments are only glanced at, since the parser is busy on the other core, and a wrong guess does no harm.
    /// </summary>
    private static void Run(string[] arguments)
    {
        bool isDefault = arguments[0] == "cluster" && !arguments.ContainsAny(["--update", "--sketch", "spectral"]);
        var options = new WarmUpOptions
        {
            Calls = isDefault ? WarmUpCalls.ClusterGraph : WarmUpCalls.FactorizeSparse,
            Settings = new() { Solver = new() { Threads = 1, Backend = BackendKind.Managed } },
            OptimizationTime = TimeSpan.Zero,
        };
        int place = Array.IndexOf(arguments, "-k") + 1;
        int? rank = place > 0 && place < arguments.Length && int.TryParse(arguments[place], out int given)
            ? Math.Clamp(given, 1, MostRank)
            : null;
        try
        {
            if (arguments.Contains("single"))
                WarmUp.Run<float>(rank, options);
            else
                WarmUp.Run<double>(rank, options);
        }
        catch (OutOfMemoryException)
        {
            // The real work has taken all that the limit allows, and it can do without a warm-up.
        }
    }
}
