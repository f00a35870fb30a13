using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Models;

/// <summary>
/// How a model's input was read. It is kept in the model's properties, so that new input is read alike.
/// </summary>
internal static class InputMemory
{
    private const string KindKey = "symnmf.as";
    private const string ColumnKey = "symnmf.column";
    private const string BaseKey = "symnmf.indexBase";

    private static readonly InputKind[] Converted = [InputKind.Distances, InputKind.Bipartite, InputKind.Neighbors];

    public static ClusterModel Record(ClusterModel model, ReadResult input, ReadOptions options)
    {
        InputKind kind = input.IsText ? InputKind.Text : options.Kind ?? input.Kind;
        model = model.WithProperty(KindKey, Words.Of(kind)).WithProperty(BaseKey, Words.Number(input.IndexBase, "0"));
        return input.Columns.FirstOrDefault(column => column.Role == ColumnRole.Document)?.Name is { } name
            ? model.WithProperty(ColumnKey, name)
            : model;
    }

    /// <summary>The number that the model's input gave to its first row.</summary>
    public static int IndexBase(ClusterModel model) => model.Properties.GetValueOrDefault(BaseKey) == "1" ? 1 : 0;

    /// <summary>Fills in what the flags leave open.</summary>
    public static ReadOptions Complete(ClusterModel model, Settings settings)
    {
        ReadOptions given = settings.Read;
        string path = settings.Input.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? settings.Input[..^3]
            : settings.Input;
        string extension = Path.GetExtension(path).ToUpperInvariant();
        bool isArray = extension is ".MTX" or ".NPY" or ".NPZ" or ".MAT" or ".H5AD";
        bool isTable = extension is ".CSV" or ".TSV" or ".PARQUET";
        string? fitted = model.Properties.GetValueOrDefault(KindKey);
        bool mayBeText = fitted == Words.Of(InputKind.Text)
            || (fitted is null && !isTable && model.ColumnNames is not null);
        InputKind? kind = given.Kind ?? model.Kind switch
        {
            _ when given.TextColumn is not null || Directory.Exists(path) => InputKind.Text,
            _ when Array.FindIndex(Converted, kind => Words.Of(kind) == fitted) is >= 0 and int place =>
                Converted[place],
            ModelKind.Points => InputKind.Points,
            ModelKind.Documents => mayBeText && !isArray ? InputKind.Text : InputKind.Counts,
            _ when isArray => InputKind.Matrix,
            _ => model.ColumnNames is not null && fitted != Words.Of(InputKind.Matrix) ? InputKind.Edges : null,
        };
        string? column = kind == InputKind.Text && isTable ? model.Properties.GetValueOrDefault(ColumnKey) : null;
        return given with { Kind = kind, TextColumn = given.TextColumn ?? column };
    }
}
