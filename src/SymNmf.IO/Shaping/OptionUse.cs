using SymNmf.IO.Readings;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Shaping;

/// <summary>Refuses the options that mean nothing for a file, so that none is ignored in silence.</summary>
internal static class OptionUse
{
    public static bool IsPlainArray<T>(ReadResult<T> result) where T : unmanaged, IFloatingPointIeee754<T> =>
        result is { Columns.Count: 0, Matrix: RowMajorMatrix<T> };

    public static void Check<T>(ReadResult<T> result, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOptions options = context.Options;
        bool isDelimited = result.Format is FileFormat.EdgeList or FileFormat.Table or FileFormat.AdjacencyList;
        bool hasColumns = result.Columns.Count > 0, isArray = IsPlainArray(result);
        bool isGraph = result is { IsKindKnown: true, Kind: InputKind.Edges };
        bool takesWeight = (hasColumns && result.IsKindKnown) || result.Format is FileFormat.GraphML or FileFormat.Gml
            || (isGraph && options.WeightColumn == EdgeReading.NoWeight);
        string? flag = !isDelimited && options.HasHeader is not null ? "--header"
            : !isDelimited && options.Separator is not null ? "--separator"
            : !hasColumns && (options.SourceColumn ?? options.TargetColumn) is not null ? "--source or --target"
            : !hasColumns && !isArray && options.Columns is not null ? "--columns"
            : !hasColumns && !isArray && options.SkipColumns is not null ? "--skip-columns"
            : !hasColumns && !isArray && options.IdColumn is not null ? "--id-column"
            : !isArray && result.TruthLabels is null && options.TruthColumn is not null ? "--truth-column"
            : !takesWeight && options.WeightColumn is not null ? "--weight"
            : isGraph && options.Transpose ? "--transpose"
            : isGraph && options.Kind == InputKind.Bipartite ? "--as bipartite"
            : null;
        if (flag is not null)
        {
            string content = isGraph ? "an undirected graph" : hasColumns ? "a table" : "a matrix";
            throw context.Error($"{flag} has no meaning for {content} in this format. Leave it out."
                + (isArray && flag == "--source or --target" ? " Choose the ends with --columns and --as edges." : ""));
        }
    }
}
