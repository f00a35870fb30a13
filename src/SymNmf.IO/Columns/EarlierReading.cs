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

    public string? Variable { get; init; }

    /// <summary>The names of the coordinates.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The mean of each coordinate, for <see cref="MissingValues.Mean"/>.</summary>
    public IReadOnlyList<double>? Means { get; init; }

    /// <summary>The options for this table.</summary>
    public ReadOptions Complete(ReadOptions given, TypedSample sample)
    {
        ColumnChooser chooser = sample.Chooser();
        if (given.Kind == InputKind.Points && Source is null)
            return given with { Columns = given.Columns ?? (given.Transpose ? null : Coordinates(sample)) };
        if (given.SourceColumn is null && given.TargetColumn is null && chooser.Has(Source) && chooser.Has(Target))
            given = given with { SourceColumn = Source, TargetColumn = Target };
        bool isOfEdges = given.Kind is InputKind.Edges or InputKind.Bipartite || given.SourceColumn is not null;
        bool hasWeight = Weight == Readings.EdgeReading.NoWeight || chooser.Has(Weight);
        return isOfEdges && hasWeight ? given with { WeightColumn = given.WeightColumn ?? Weight } : given;
    }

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

    /// <summary>Their names, if the table has every one of them just once.</summary>
    private IReadOnlyList<string>? Coordinates(TypedSample sample)
    {
        ILookup<string?, Column> byName = sample.Columns.ToLookup(column => column.Name?.Text);
        return Columns?.All(name => byName[name].Count() == 1) == true ? Columns : null;
    }
}
