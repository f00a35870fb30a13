using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.IO.Columns;
using SymNmf.Operators;

namespace SymNmf.Cli.Models;

/// <summary>
/// How a model's input was read. It is kept in the model's properties, so that new input is read alike.
/// </summary>
internal static class InputMemory
{
    private const string KindKey = "symnmf.as";
    private const string ColumnKey = "symnmf.column";
    private const string BaseKey = "symnmf.indexBase";
    private const string SourceKey = "symnmf.source";
    private const string TargetKey = "symnmf.target";
    private const string WeightKey = "symnmf.weight";
    private const string WidthKey = "symnmf.width";
    private const string VariableKey = "symnmf.variable";
    private const string TransposeKey = "symnmf.transpose";
    private const string MeansKey = "symnmf.means";

    private static readonly InputKind[] Converted = [InputKind.Distances, InputKind.Bipartite, InputKind.Neighbors];

    public static ClusterModel Record<T>(ClusterModel model, ReadResult<T> input, ReadOptions options)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        bool hasMeans = model.Kind == ModelKind.Points && !options.Transpose;
        bool isBare = input.Columns is [{ Name: null }, ..];
        bool namesColumns = (options.SourceColumn ?? options.WeightColumn) is not null;
        (string Key, string? Value)[] facts =
        [
            (KindKey, Words.Of(input.IsText ? InputKind.Text : options.Kind ?? input.Kind)),
            (BaseKey, Words.Number(input.IndexBase, "0")),
            (ColumnKey, input.Columns.FirstOrDefault(column => column.Role == ColumnRole.Document)?.Name),
            (SourceKey, options.SourceColumn is null ? null : Place(input, ColumnRole.Source)),
            (TargetKey, options.TargetColumn is null ? null : Place(input, ColumnRole.Target)),
            (WeightKey, options.WeightColumn is null ? null : Place(input, ColumnRole.Weight) ?? options.WeightColumn),
            (WidthKey, isBare && namesColumns ? Words.Number(input.Columns.Count, "0") : null),
            (VariableKey, options.Variable is null ? null : input.Variable),
            (TransposeKey, options.Transpose ? "true" : null),
            (MeansKey, hasMeans && input.Matrix is not CsrMatrix<T> ? Means(input.Matrix) : null),
        ];
        foreach ((string key, string? value) in facts)
            model = value is null ? model : model.WithProperty(key, value);
        return model;
    }

    public static bool WasTransposed(ClusterModel model) => model.Properties.ContainsKey(TransposeKey);

    public static bool IsOfDistances(ClusterModel model) =>
        model.Properties.GetValueOrDefault(KindKey) == Words.Of(InputKind.Distances);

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
        return given with { Kind = kind, TextColumn = given.TextColumn ?? column, Earlier = Earlier(model) };
    }

    private static EarlierReading Earlier(ClusterModel model) => new()
    {
        Text = model.Properties.GetValueOrDefault(ColumnKey),
        Source = model.Properties.GetValueOrDefault(SourceKey),
        Target = model.Properties.GetValueOrDefault(TargetKey),
        Weight = model.Properties.GetValueOrDefault(WeightKey),
        BareWidth = int.TryParse(model.Properties.GetValueOrDefault(WidthKey), out int width) ? width : null,
        Variable = model.Properties.GetValueOrDefault(VariableKey),
        Columns = model.Kind == ModelKind.Points ? model.ColumnNames : null,
        Means = model.Properties.GetValueOrDefault(MeansKey) is { } means ? ParseMeans(means) : null,
    };

    /// <summary>The name of the column with this role, or else its number.</summary>
    private static string? Place(ReadResult input, ColumnRole role) => input.Columns.Index()
        .Where(column => column.Item.Role == role)
        .Select(column => column.Item.Name ?? Words.Number(column.Index + 1, "0"))
        .FirstOrDefault();

    private static string Means<T>(StoredMatrix<T> points) where T : unmanaged, IFloatingPointIeee754<T>
    {
        (double[] means, double share) = (new double[points.Columns], 1.0 / points.Rows);
        for (int row = 0; row < points.Rows; row++)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(points, row);
            for (int column = 0; column < means.Length; column++)
                means[column] += share * double.CreateTruncating(values[column]);
        }

        return string.Join(' ', means.Select(mean => Words.Number(mean, "R")));
    }

    /// <summary>Anyone may set a property, so one that is not all numbers is passed over.</summary>
    private static double[]? ParseMeans(string text)
    {
        double[] means = Array.ConvertAll(text.Split(' '), word =>
            double.TryParse(word, CultureInfo.InvariantCulture, out double mean) ? mean : double.NaN);
        return Array.TrueForAll(means, double.IsFinite) ? means : null;
    }
}
