using System.Text.Json.Serialization;
using SymNmf.Models;

namespace SymNmf;

/// <summary>
/// A clustering that can label new items, be refitted and be saved. It holds all that it needs, borrows nothing and
/// never changes, so any number of threads may use it at once.
/// </summary>
[JsonConverter(typeof(ClusterModelJsonConverter))]
public sealed partial class ClusterModel
{
    private readonly ModelState state;
    private readonly WorkspacePool workspaces;

    // The first column of each name.
    private readonly Dictionary<string, int>? columnsByName;

    private ClusterModel(ModelState state)
    {
        (this.state, workspaces, Labels) = (state, new(state), state.Labels.AsReadOnly());
        ColumnNames = state.Names?.AsReadOnly();
        columnsByName = state.Names is null ? null : new(state.Names.Length, StringComparer.Ordinal);
        for (int column = 0; column < state.Names?.Length; column++)
            columnsByName!.TryAdd(state.Names[column], column);
    }

    /// <summary>What the model was fitted on.</summary>
    public ModelKind Kind => state.Space.Kind;

    /// <summary>The number of clusters. After a refit, one that has lost all its items still counts.</summary>
    public int ClusterCount => state.ClusterCount;

    /// <summary>The length of a new item's row: the number of coordinates, terms or known vertices.</summary>
    public int Columns => state.Space.Columns;

    /// <summary>The cluster of each item that the model was fitted on, or −1.</summary>
    public IReadOnlyList<int> Labels { get; }

    /// <summary>The names of the coordinates, the terms, or the ids of the vertices. Null if there are none.</summary>
    public IReadOnlyList<string>? ColumnNames { get; }

    /// <summary>The caller's own notes, which are saved with the model and kept by a refit.</summary>
    public IReadOnlyDictionary<string, string> Properties => field ??= state.Properties.AsReadOnly();

    /// <summary>The same model with a name for each column. Lookups take the first of equal names.</summary>
    public ClusterModel WithColumnNames(IReadOnlyList<string> names)
    {
        RequireNames(names, Columns);
        return new(state with { Names = [.. names] });
    }

    /// <summary>The same model with one of its <see cref="Properties"/> set.</summary>
    public ClusterModel WithProperty(string name, string value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        return new(state with { Properties = new(state.Properties) { [name] = value } });
    }

    /// <summary>
    /// The column that has this name or id, or −1. For a graph it is also the place in <see cref="Labels"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model has no names.</exception>
    public int IndexOf<TId>(TId id) where TId : notnull
    {
        Span<char> text = stackalloc char[Ids.ShortName];
        return NamedColumns.TryGetValue(Ids.Name(id, text), out int column) ? column : -1;
    }

    private Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> NamedColumns =>
        columnsByName?.GetAlternateLookup<ReadOnlySpan<char>>() ?? throw new InvalidOperationException(
            "The model's columns have no names. Fit it on text or on named edges, or call WithColumnNames.");

    private static void RequireNames(IReadOnlyList<string> names, int columns)
    {
        ArgumentNullException.ThrowIfNull(names);
        if (names.Count != columns)
            throw new ArgumentException($"There are {names.Count} names for {columns} columns.");
        if (names.Contains(null))
            throw new ArgumentException("A name is null.");
    }

    private void RequireKind(ModelKind kind, string given)
    {
        if (Kind != kind)
            throw new ArgumentException($"The model is of kind {Kind}, so it cannot take {given}.");
    }

    private void RequireWidth(int width)
    {
        if (width == Columns)
            return;
        string meaning = Kind switch
        {
            ModelKind.Graph => "known vertices",
            ModelKind.Points => "coordinates",
            _ => "terms",
        };
        throw new ArgumentException($"A row has {width} entries, and the model has {Columns} {meaning}.");
    }
}
