using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace SymNmf.Tests;

/// <summary>Public types share one namespace, so a type's layer is the folder of its file.</summary>
public sealed partial class LayerTests
{
    // Lowest first. Files beside the project file are below them all.
    private static readonly string[] Layers =
    [
        "Runtime", "Kernels", "Storage", "Backends", "Operators", "Text", "Neighbors", "Partitions", "Factorization",
        "Graphs", "Analysis", "Clustering", "Models", "Hosting",
    ];

    [Fact]
    public void No_layer_uses_one_above_it()
    {
        Dictionary<string, int> layerOf = ReadLayers();
        Architecture library = new ArchLoader().LoadAssembly(typeof(Clusterer).Assembly).Build();
        int Layer(IType type) => type.FullName.StartsWith("SymNmf.", StringComparison.Ordinal)
            ? layerOf[Outermost().Match(type.FullName).Groups[1].Value]
            : int.MinValue;
        var uses = library.Types.Where(type => Layer(type) >= -1)
            .SelectMany(type => type.Dependencies.Select(use => (From: type, To: use.Target)))
            .Where(use => !use.To.FullName.StartsWith("SymNmf.Interop", StringComparison.Ordinal))
            .Where(use => !use.To.IsGenericParameter)
            .ToList();

        Assert.Contains(uses, use => use.From.Name == "Pipeline`1" && Layer(use.To) == 0);
        string[] upward = [.. uses.Where(use => Layer(use.To) > Layer(use.From))
            .Select(use => $"{use.From.Name} uses {use.To.Name}").Distinct()];
        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

    [Fact]
    public void The_manual_lists_the_layers_in_this_order()
    {
        string page = File.ReadAllText(Path.Join(Root(), "docs", "architecture.md"));
        Assert.Equal(Layers, Regex.Matches(page, @"^\| `(\w+)` \|", RegexOptions.Multiline)
            .Select(row => row.Groups[1].Value).Where(Layers.Contains));
    }

    private static string Root([CallerFilePath] string path = "") =>
        Path.GetFullPath(Path.Join(Path.GetDirectoryName(path), "..", ".."));

    private static Dictionary<string, int> ReadLayers()
    {
        string source = Path.Join(Root(), "src", "SymNmf");
        Assert.Equal(Layers.Order(), Directory.GetDirectories(source).Select(Path.GetFileName).Order());
        Dictionary<string, int> layerOf = [];
        foreach (string file in Directory.EnumerateFiles(source, "*.cs", SearchOption.AllDirectories))
        {
            string folder = Path.GetRelativePath(source, file).Split(Path.DirectorySeparatorChar)[0];
            foreach (Match type in Declaration().Matches(File.ReadAllText(file)))
                layerOf[type.Groups[1].Value] = Array.IndexOf(Layers, folder);
        }

        return layerOf;
    }

    [GeneratedRegex(
        @"^(?:public|internal) [\w ]*?(?:class|struct|record|interface|enum|delegate \w+) (?!struct )(\w+)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^(?:\w+\.)+(\w+)")]
    private static partial Regex Outermost();
}
