using SymNmf.IO.Readings;

namespace SymNmf.IO.Columns;

/// <summary>
/// How another file of the same kind was read. Each choice holds only where the options leave it open and this file has
/// what it names, so a file of another layout is read as if there had been none.
/// </summary>
internal sealed record EarlierReading
{
    public string? Text { get; init; }

    public string? Source { get; init; }

    public string? Target { get; init; }

    public string? Weight { get; init; }

    /// <summary>The number of columns, if there was no header. The ends and the weight are then numbers.</summary>
    public int? BareWidth { get; init; }

    public string? Variable { get; init; }

    /// <summary>The names of the coordinates.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The mean of each coordinate, for <see cref="MissingValues.Mean"/>.</summary>
    public IReadOnlyList<double>? Means { get; init; }

    /// <summary>The options for this table, but for the weight, which waits until the ends are known.</summary>
    public ReadOptions Complete(ReadOptions given, TypedSample sample)
    {
        if (given is not { Columns: null, SourceColumn: null, TargetColumn: null, Kind: not InputKind.Matrix })
            return given;
        Column[] usable = EdgeCandidates.Usable(sample);
        if (usable.Contains(Find(Source, sample)) && usable.Contains(Find(Target, sample)))
            return given with { SourceColumn = Source, TargetColumn = Target };
        bool isOfPoints = given is { Kind: InputKind.Points, Transpose: false } && Source is null;
        return isOfPoints ? given with { Columns = Coordinates(sample) } : given;
    }

    /// <summary>The choice of the weights, if it is still to be had among the spare columns.</summary>
    public string? WeightAmong(Column[] spare, TypedSample sample) =>
        Weight == EdgeReading.NoWeight || spare.Contains(Find(Weight, sample)) ? Weight : null;

    /// <summary>Puts the earlier means in place of a table's own, by name or else by order.</summary>
    public bool TryReplaceMeans(IReadOnlyList<string>? names, double[] means)
    {
        Dictionary<string, double> named = [];
        foreach ((string name, double mean) in (Columns ?? []).Zip(Means ?? []))
            named.TryAdd(name, mean);
        bool byName = names?.Any(named.ContainsKey) == true;
        if (!byName && Means?.Count != means.Length)
            return false;
        for (int column = 0; column < means.Length; column++)
            means[column] = byName ? named.GetValueOrDefault(names![column], means[column]) : Means![column];
        return true;
    }

    private Column? Find(string? choice, TypedSample sample) =>
        choice is null || (BareWidth is not null && (sample.HasNames || sample.Columns.Length != BareWidth)) ? null
        : Array.Find(
            sample.Columns, column => (BareWidth is null ? column.Name?.Text : $"{column.Index + 1}") == choice);

    /// <summary>Their names, if the table has every one of them just once.</summary>
    private IReadOnlyList<string>? Coordinates(TypedSample sample)
    {
        ILookup<string?, Column> byName = sample.Columns.ToLookup(column => column.Name?.Text);
        return Columns?.All(name => byName[name].Count() == 1) == true ? Columns : null;
    }
}
