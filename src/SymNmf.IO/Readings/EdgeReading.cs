using SymNmf.IO.Columns;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Readings;

/// <summary>Each row is an edge between two columns, perhaps with a weight.</summary>
internal sealed class EdgeReading(TypedSample sample, Column source, Column target, string? reason) : Reading(sample)
{
    public const string WholeNumbers = "each line starts with two whole numbers";
    public const string NoWeight = "none";

    public Column Source => source;

    public Column Target => target;

    /// <summary>A column of numbers, or of NetworkX dictionaries such as <c>{'weight': 2}</c>.</summary>
    public Column? Weight { get; private set; }

    /// <summary>Why this was taken for an edge list; null if the user said so.</summary>
    public string? Reason { get; set; } = reason;

    /// <summary>Whether the two ends are numbered apart, so that user 1 is not item 1.</summary>
    public bool IsTwoSided { get; set; }

    public bool MayBeTwoSided { get; init; }

    /// <summary>Whether the format fixes the columns: the ends, the weight, and a time.</summary>
    public bool IsKonect { get; set; }

    public string Ends => $"columns {source.Shown} and {target.Shown}";

    public string Flags => $"--source {source.Typed} --target {target.Typed}";

    private ReadContext Context => Sample.Context;

    public override void Adopt()
    {
        Column[] spare = Array.FindAll(EdgeCandidates.Usable(Sample), column => column != source && column != target);
        if (Context.Options is { WeightColumn: null, Earlier: { } earlier })
            Context.Options = Context.Options with { WeightColumn = earlier.WeightAmong(spare, Sample) };
        Weight = Context.Options.WeightColumn switch
        {
            null => GuessWeight(spare),
            NoWeight => null,
            string choice => Sample.Find(choice, "--weight"),
        };
        if (source == target || Weight == source || Weight == target)
            throw Context.Error("--source, --target and --weight must be three different columns.");

        List<Column> leftOut = [];
        foreach (Column column in Sample.Columns.AsSpan(Sample.Margin))
        {
            Roles[column.Index] = column == source ? ColumnRole.Source : column == target ? ColumnRole.Target
                : column == Weight ? ColumnRole.Weight : SpareRole(column);
            if (column != source && column != target && column != Weight && column.Type != ColumnType.Attributes)
                leftOut.Add(column);
        }

        NoteLeftOut(leftOut, $" The ends are {Ends}" + (Weight is null ? "." : $", and the weight is {Weight.Shown}."));
        if (Weight is { Name.IsDistance: true }
            && Context.Options is { Kind: not InputKind.Distances, WeightColumn: null })
        {
            Context.Warn(ReadWarning.Distances, $"Column {Weight.Shown} was taken for the weights, where larger means "
                + "more alike, but its name suggests distances. If so, add --as distances or --weight none; "
                + $"if not, --weight {Weight.Typed}.");
        }

        if (MayBeTwoSided && !IsTwoSided && Context.Options.Kind is null)
            WarnOfTwoSides();
    }

    public void WarnOfTwoSides() =>
        Context.Warn(ReadWarning.TwoSided, $"An id was taken for the same vertex in {Ends}. "
        + "If they number things of two kinds, such as users and items, add --as bipartite; if not, --as edges.");

    private Column? GuessWeight(Column[] others)
    {
        if (Array.Find(others, column => column.Type == ColumnType.Attributes) is { } attributes)
        {
            return attributes.Values.Exists(text => text.Contains("'weight'", StringComparison.Ordinal)) ? attributes
                : null;
        }

        if (Context.Options.Kind == InputKind.Distances && Array.Find(others, IsDistance) is { } distances)
            return distances;
        Column? named = null;
        foreach (Column column in others)
        {
            bool fits = column.IsNumeric || column.Name?.WeightRank == 3 && (column.Words > 0 || !Sample.IsWhole);
            if (fits && column.Name?.WeightRank > (named?.Name!.WeightRank ?? 0))
                named = column;
        }

        if (named is { Name.WeightRank: >= 2 })
            return named;
        Column[] after = Array.FindAll(others, column => column.Index > Math.Max(source.Index, target.Index));
        if (IsKonect)
            return after is [{ IsNumeric: true } third, ..] ? third : null;
        return ChooseAmong(after, named);

        static bool IsDistance(Column column) => column is { IsNumeric: true, Name.IsDistance: true };
    }

    /// <summary>No name says "weight", so the first column of plain numbers after the ends is taken.</summary>
    private Column? ChooseAmong(Column[] after, Column? named)
    {
        Column[] numeric = Array.FindAll(after, column =>
            column.IsNumeric && column.Name is not { IsNeverWeight: true });
        Column[] amounts = Array.FindAll(numeric, column => !column.LooksLikeTimes);
        if (named is null && amounts.Length == 0 && numeric is [Column times, ..])
        {
            Context.Warn(ReadWarning.Columns, $"Column {times.Shown} looks like times, so it was not taken for the "
                + $"weights. Settle it with --weight {times.Typed} or --weight none.");
        }

        if ((named ?? amounts.FirstOrDefault()) is not { } weight)
            return null;
        bool looksLikeYears = weight is { Type: ColumnType.Whole, Min: >= 1900, Max: <= 2100 };
        bool isClock = weight is { IsSorted: true, Rows: >= 32 } && weight.Distinct.Count >= 16;
        if (named is null && (amounts.Length > 1 || looksLikeYears || isClock))
        {
            string doubt = amounts.Length > 1 ? $"column {amounts[1].Shown} may be meant" : "it may hold times";
            Context.Warn(ReadWarning.Columns, $"Column {weight.Shown} was taken for the weights, but {doubt}. "
                + $"Settle it with --weight {weight.Typed}, another column, or --weight none.");
        }
        else if (weight.Name is { IsDistance: false })
        {
            Context.Notes.Add($"Column {weight.Shown} was taken for the weights.");
        }

        return weight;
    }
}
