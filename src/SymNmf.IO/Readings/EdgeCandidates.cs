using SymNmf.IO.Columns;

namespace SymNmf.IO.Readings;

/// <summary>Lists the pairs of columns that may be the ends of edges, each with its score.</summary>
internal sealed class EdgeCandidates
{
    private const double Unlikely = -2;
    private const double Possible = Reading.PlainTable - 1;
    private const double Even = Reading.PlainTable;
    private const double Probable = Reading.PlainTable + 1;
    private const double Clear = Reading.PlainTable + 3;

    private readonly TypedSample sample;
    private readonly Column[] columns;

    public EdgeCandidates(TypedSample sample, bool isKonect)
    {
        this.sample = sample;
        columns = Usable(sample);
        if (columns.Length < 2)
            return;
        if (EndNames.Find(columns) is { } named)
            AddNamed(named);
        int lead = 0;
        while (!isKonect && lead + 2 < columns.Length && ComesBeforeEnds(lead))
            lead++;
        if (All is not [{ Score: >= Clear }])
            AddByValues(lead, hasRowNames: lead > 0 && !columns[0].IsTime, isKonect);
    }

    public List<EdgeReading> All { get; } = [];

    /// <summary>The columns that the options leave to choose from.</summary>
    public static Column[] Usable(TypedSample sample)
    {
        ReadOptions options = sample.Context.Options;
        if (options is { Columns: null, SkipColumns: null })
            return sample.Columns[sample.Margin..];
        ColumnChooser chooser = sample.Chooser();
        bool[] used = chooser.Many(options.Columns, "--columns");
        bool[] skipped = chooser.Many(options.SkipColumns, "--skip-columns");
        return Array.FindAll(sample.Columns[sample.Margin..],
            column => !skipped[column.Index] && (options.Columns is null || used[column.Index]));
    }

    private void AddNamed(EndNames named)
    {
        (Column source, Column target) = (named.Source, named.Target);
        bool isMeasured = source.Type == ColumnType.Real || target.Type == ColumnType.Real;
        bool areTerms = source.IsNumeric && target.IsNumeric && sample.LooksLikeCounts
            && Math.Min(source.Zeros, target.Zeros) > 0;
        double score = areTerms ? Unlikely : isMeasured ? Probable : named.Strength;

        // A wide table may have a source and a target among its measurements, but then they take few values.
        if (columns.Length > 8 && source.IsNumeric && sample.Rows.Count >= 16
            && new PairEvidence(source, target).PairsRepeat)
        {
            score = Math.Min(score, Possible);
        }

        if (named.MayBeTwoSided && columns.Length > 3 && source.IsUnique)
            score = Possible;
        bool sharesNames = source.Type == ColumnType.Name && source.Distinct.Overlaps(target.Distinct);
        All.Add(new(sample, source, target, "its header names the two ends of an edge")
        {
            Score = score,
            IsTwoSided = named.IsTwoSided && !sharesNames,
            MayBeTwoSided = named.MayBeTwoSided,
        });
    }

    private bool ComesBeforeEnds(int at)
    {
        Column column = columns[at];
        bool isIndex = !sample.IsCommented && column.Name is { } name
            && (name.IsIndex || (name.IsId && column.Type == ColumnType.Whole && column.IsUnique)
                || (name.MayBeId && column.CountsRows && column.Rows > 3));
        bool isTime = column.IsTime && columns[at + 1].Type != ColumnType.Time;
        return isIndex || isTime || (column.LooksLikeTimes && columns[at + 1].Max < column.Min / 100);
    }

    private void AddByValues(int lead, bool hasRowNames, bool isKonect)
    {
        (Column first, Column second) = (columns[lead], columns[lead + 1]);
        Add(first, second, Weigh(first, second, hasRowNames));
        if (isKonect || lead + 2 >= columns.Length)
            return;

        // Source, relation, target, as in Cytoscape's files and knowledge graphs.
        Column third = columns[lead + 2];
        bool isRelation = second.Type == ColumnType.Name && second.Distinct.Count <= Math.Max(1, second.Rows / 8)
            && second.Rows > 1 && first.Type == third.Type && !first.Distinct.Overlaps(second.Distinct);
        if (isRelation && new PairEvidence(first, third) is var outer && first.Type switch
        {
            ColumnType.Name =>
                outer.SharesIds || second.Distinct.Count == 1 || third.Distinct.Count > 4 * second.Distinct.Count,
            _ => first.Type == ColumnType.Whole && outer.LooksLikeGraph,
        })
        {
            Add(first, third, Clear + (outer.SharesIds ? 3 : 1));
        }

        // Row numbers or times that no header names.
        bool countsRows = first.CountsRows && first.Rows >= 8 && !second.IsConsecutive;
        bool isClock = first is { IsSorted: true, Rows: >= 8, CountsRows: false } && first.Distinct.Count > 1
            && !new PairEvidence(first, second).SharesIds;
        if ((countsRows || isClock) && second.Type == third.Type && second.Type is ColumnType.Whole or ColumnType.Name
            && new PairEvidence(second, third) is var later
            && (later.LooksLikeGraph || (later.SharesIds && (second.Words > 0 || first.Min > second.Max))))
        {
            Add(second, third, second.Words > 0 ? Clear + 3 : countsRows ? Clear - 0.5 : Clear + 0.5);
        }
    }

    private void Add(Column source, Column target, double score)
    {
        if (All.Exists(other => other.Source == source && other.Target == target))
            return;
        string reason = source.Words + target.Words > 0 ? "each line starts with two names" : EdgeReading.WholeNumbers;
        All.Add(new(sample, source, target, reason) { Score = score });
    }

    private double Weigh(Column source, Column target, bool hasRowNames)
    {
        // The columns that a weight or measurements would be in.
        int spare = 0;
        foreach (Column column in columns.AsSpan(Array.IndexOf(columns, target) + 1))
            spare += column.IsTime || column.LooksLikeTimes || column.Type == ColumnType.Attributes ? 0 : 1;
        bool areNames = source.Words == source.Rows && target.Words == target.Rows;
        if (!areNames && (source.Measurements + target.Measurements > 0 || source.Type == ColumnType.Empty))
            return Unlikely;
        if (source.Type == ColumnType.Text || target.Type == ColumnType.Text)
            return columns.Length <= 3 && source.Type == target.Type ? Clear : Unlikely;
        if (source.Words + target.Words == 0)
            return WeighWholeNumbers(source, target, spare, hasRowNames);
        if (spare > 1 || hasRowNames)
        {
            var pair = new PairEvidence(source, target);
            return source.Type != target.Type ? (spare > 1 ? Unlikely : Possible - 1)
                : pair.SharesIds && (!pair.PairsRepeat || pair.Shared >= 8) ? Clear + 3
                : source.IsUnique || pair.PairsRepeat ? (spare == 0 ? Probable : Unlikely)
                : spare > 1 ? Even - 0.5 : Clear;
        }

        // Names beside nothing but numbers are the row names of a table, unless they recur.
        if (source.Words == source.Rows && target.Words == 0)
        {
            bool namesRows = source.IsUnique && source.Rows >= 16;
            return spare == 0 ? (namesRows ? Probable : Clear)
                : 2 * source.Distinct.Count < source.Rows ? Possible : Unlikely;
        }

        return source.CountsRows && source.Rows >= 16 && spare == 1 ? Possible : Clear + 1;
    }

    private double WeighWholeNumbers(Column source, Column target, int spare, bool hasRowNames)
    {
        bool isUnnamed = source.Name is null || sample.IsCommented;
        if (isUnnamed && columns.Length <= 3)
        {
            bool mayBeIndex = source.CountsRows && source.Rows >= 16 && spare == 1 && !target.IsConsecutive;
            return mayBeIndex ? Probable : Clear;
        }

        if (columns[^1].Type == ColumnType.Attributes)
            return Clear;
        if (spare > 4)
            return Unlikely;
        bool isGeneric = isUnnamed || source.Name!.IsGeneric;
        var pair = new PairEvidence(source, target);
        if (pair.LooksLikeGraph)
            return isGeneric && spare <= 1 ? Clear + 1 : Probable + 0.5;
        if (spare > 1)
        {
            // Two ends are drawn from one range of ids, and what follows them is not.
            Column next = columns[Array.IndexOf(columns, target) + 1];
            bool areAlike = Math.Max(source.Max, target.Max) < 1.25 * Math.Min(source.Max, target.Max);
            bool standApart = next.Type == ColumnType.Real || next.Max < source.Max / 2 || next.Max > 2 * source.Max;
            return isGeneric && areAlike && standApart && !pair.PairsRepeat && source.Rows >= 8 ? Possible : Unlikely;
        }

        return hasRowNames ? (isGeneric ? Possible : Unlikely)
            : columns.Length <= 3 ? Even
            : isGeneric ? Probable : Possible;
    }
}
