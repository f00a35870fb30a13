namespace SymNmf.Cli;

/// <summary>
/// Solves a toy problem on another core while the arguments and the input are read. The kernels are compiled for the
/// processor at hand, which takes longer than a small solve, and this way the real one finds them ready.
/// </summary>
internal static class Precompilation
{
    private const int Vertices = 96;
    private const int Rank = 4;

    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount == 1 || arguments is not ["cluster" or "factor", _, ..] || arguments.Contains("single"))
            return;
        bool isDefault = arguments[0] == "cluster" && !arguments.ContainsAny(["--update", "--sketch", "spectral"]);
        new Thread(() => Solve(isDefault)) { IsBackground = true }.UnsafeStart();
    }

    private static void Solve(bool isDefault)
    {
        // Cliques of the vertices that are congruent modulo the rank.
        const int Degree = Vertices / Rank;
        int[] starts = new int[Vertices + 1], columns = new int[Vertices * Degree];
        for (int entry = 0; entry < columns.Length; entry++)
        {
            columns[entry] = entry % Degree * Rank + entry / Degree % Rank;
            starts[entry / Degree + 1] = entry + 1;
        }

        SymmetricOperator<double> graph = SparseSymmetric.FromPattern<double>(starts, columns);
        var options = new SymNmfOptions { Threads = 1, Backend = BackendKind.Managed };
        int[] labels = isDefault
            ? Clusterer.ClusterGraph(graph, Rank, new() { Solver = options }).Labels
            : SymmetricNmf.Factorize(graph.Normalize(), Rank, options).Labels;
        ClusterMeasures.Evaluate(graph, labels, options);
    }
}
