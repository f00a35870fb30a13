using SymNmf.IO.Sources;

namespace SymNmf.IO.Graphs;

/// <summary>Decides whether the names that a file gives its vertices can stand in for their ids.</summary>
internal static class VertexNames
{
    public static IReadOnlyList<string>? Choose(string?[] names, ReadContext context)
    {
        if (Array.TrueForAll(names, string.IsNullOrEmpty))
            return null;
        if (!Array.Exists(names, string.IsNullOrEmpty) && new HashSet<string?>(names).Count == names.Length)
            return names!;
        context.Notes.Add("Not every vertex has a name of its own, so the vertices go by their ids.");
        return null;
    }
}
