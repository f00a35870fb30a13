using System.IO.Compression;
using SymNmf.IO;

namespace SymNmf.Perf.Quality;

/// <summary>A data set of a suite, whose files share a stem.</summary>
/// <param name="Stem">The path without its extension.</param>
/// <param name="Kind">graph, points, embedding, counts, cells or text.</param>
/// <param name="Clusters">The number of classes.</param>
internal sealed record LabelledSet(string Stem, string Kind, int Clusters)
{
    public string Name => Path.GetFileName(Stem);

    /// <summary>Sets of one kind from different folders are averaged apart.</summary>
    public string Group => $"{Path.GetFileName(Path.GetDirectoryName(Stem))} {Kind}";

    public StoredMatrix<double> Matrix => field ??= Read();

    public int[] Truth => field ??= ReadTruth();

    /// <summary>The sets that the folders' PEERS.tsv list: those of some names or kinds, or with none all.</summary>
    public static List<LabelledSet> List(string[] folders, string[] only) =>
    [
        .. from folder in folders
           from line in File.ReadLines(Path.Combine(folder, "PEERS.tsv")).Skip(1)
           let cells = line.Split('\t')
           where only.Length == 0 || only.Contains(cells[0]) || only.Contains(cells[1])
           select new LabelledSet(Path.Combine(folder, cells[0]), cells[1], int.Parse(cells[2], null)),
    ];

    public ClusterResult<double> Cluster(int? clusters, ClusterOptions options) => Kind switch
    {
        "graph" => Clusterer.ClusterGraph(Matrix.AsSymmetric(), clusters, options),
        "points" or "embedding" => Clusterer.ClusterPoints(Matrix, clusters, options),
        _ => Clusterer.ClusterDocuments(Matrix, clusters, options),
    };

    /// <summary>The ARI of a clustering with the classes.</summary>
    public double Score(int? clusters, ClusterOptions options) =>
        ClusterMeasures.AdjustedRandIndex(Cluster(clusters, options).Labels, Truth);

    private StoredMatrix<double> Read()
    {
        if (Kind != "text")
        {
            string path = Stem + (File.Exists(Stem + ".npy") ? ".npy" : ".npz");
            return MatrixFile.Read(path, new() { Kind = InputKind.Points, MemoryMap = false }).Matrix;
        }

        using var text = new StreamReader(new GZipStream(File.OpenRead(Stem + ".txt.gz"), CompressionMode.Decompress));
        return TermCounts.FromTexts(text.ReadToEnd().Split('\n').Take(Truth.Length)).Counts;
    }

    private int[] ReadTruth()
    {
        Dictionary<string, int> numbers = [];
        return [.. File.ReadLines(Stem + "-labels.txt")
            .Select(label => numbers.TryAdd(label, numbers.Count) ? numbers.Count - 1 : numbers[label])];
    }
}
