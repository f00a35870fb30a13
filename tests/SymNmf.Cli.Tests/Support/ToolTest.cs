using System.Reflection;

namespace SymNmf.Cli.Tests;

/// <summary>Gives each test a folder of its own, and the inputs that many share.</summary>
public abstract class ToolTest : IDisposable
{
    private protected const string General = "%%MatrixMarket matrix coordinate real general\n";
    private protected const string Symmetric = "%%MatrixMarket matrix coordinate real symmetric\n";

    private protected static readonly string Root =
        typeof(ToolTest).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "RepositoryRoot").Value!;

    private protected static readonly string Sample = Path.Join(Root, "samples", "data", "communities.csv");
    private protected static readonly string SampleLabels = Path.Join(Root, "samples", "data", "communities-labels.csv");

    private protected string Folder { get; } = Directory.CreateTempSubdirectory("symnmf-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected static string Golden(string name) => Path.Join(Root, "tests", "golden", name);

    /// <summary>Runs a command on an input. The flags are split at spaces, and the rest are taken whole.</summary>
    private protected static ToolRun Run(string command, string input, string flags = "", params string[] rest) =>
        ToolRun.Of([command, input, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. rest]);

    private protected static double[] Entries(string path)
    {
        StoredMatrix<double> matrix = MatrixFile.Read(path, new() { Kind = InputKind.Points }).Matrix;
        return [.. Enumerable.Range(0, matrix.Rows * matrix.Columns).Select(index => matrix[index / matrix.Columns, index % matrix.Columns])];
    }

    private protected static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (left, right) => Math.Abs(left - right)).Max(), 0, tolerance);
    }

    /// <summary>The lower triangle of disjoint cliques, as lines counted from 1.</summary>
    private protected static IEnumerable<string> CliqueEdges(int cliques, int size) =>
        from vertex in Enumerable.Range(0, cliques * size)
        from other in Enumerable.Range(vertex / size * size, vertex % size)
        select $"{vertex + 1} {other + 1}";

    /// <summary>The 128 bytes that start a .npy file.</summary>
    private protected static byte[] NpyHeader(string type, int rows, int columns)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({rows}, {columns})}}";
        return [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header.PadRight(117) + "\n")];
    }

    private protected string Place(string name) => Path.Join(Folder, name);

    private protected string Write(string name, string text, Encoding? encoding = null)
    {
        File.WriteAllText(Place(name), text, encoding ?? new UTF8Encoding(false));
        return Place(name);
    }

    private protected string Write(string name, int rows, int columns, Func<int, int, double> entry)
    {
        double[] values = [.. Enumerable.Range(0, rows * columns).Select(index => entry(index / columns, index % columns))];
        MatrixFile.Write(Place(name), new RowMajorMatrix<double>(values, rows, columns));
        return Place(name);
    }

    private protected string Cliques(int cliques, int size, int isolated = 0, params string[] more)
    {
        string[] lines = [.. CliqueEdges(cliques, size).Select(edge => edge + " 1"), .. more];
        int vertices = cliques * size + isolated;
        return Write("cliques.mtx", $"{Symmetric}{vertices} {vertices} {lines.Length}\n{string.Join('\n', lines)}\n");
    }

    /// <summary>A graph in which each pair of vertices, counted from 0, is joined with its own chance.</summary>
    private protected string RandomGraph(int vertices, Func<int, int, double> chance)
    {
        var random = new Random(1);
        string[] lines =
        [
            .. from vertex in Enumerable.Range(0, vertices)
               from other in Enumerable.Range(0, vertex)
               where random.NextDouble() < chance(vertex, other)
               select $"{vertex + 1} {other + 1} 1\n",
        ];
        return Write("random.mtx", $"{Symmetric}{vertices} {vertices} {lines.Length}\n{string.Concat(lines)}");
    }

    /// <summary>Three topics of 20 documents, each with 15 terms of its own, and then <paramref name="empty"/> documents with no terms.</summary>
    private protected string Corpus(int empty = 0)
    {
        var random = new Random(3);
        return Write("corpus.mtx", 60 + empty, 45, (document, term) => document / 20 == term / 15 && (term % 15 == document % 15 || random.NextDouble() < 0.3) ? random.Next(1, 5) : 0);
    }
}
