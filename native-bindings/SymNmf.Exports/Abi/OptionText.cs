using System.Globalization;

namespace SymNmf.Exports;

/// <summary>Sets options by name, so that Python and MATLAB share one list of names, words and messages.</summary>
internal static class OptionText
{
    private static readonly Dictionary<string, Setter> Setters = new()
    {
        ["seed"] = (ref options, text) => options.Seed = text.Whole<long>(auto: 0),
        ["memory_limit"] = (ref options, text) => options.MemoryLimit = text.Whole<long>(Options.Auto),
        ["tolerance"] = (ref options, text) => options.Tolerance = text.Real(),
        ["time_limit"] = (ref options, text) => options.TimeLimit = text.Real(),
        ["alpha"] = (ref options, text) => options.Alpha = text.Real(),
        ["tau"] = (ref options, text) => options.Tau = text.Real(),
        ["regularization"] = (ref options, text) => options.Regularization = text.Real(),
        ["max_document_fraction"] = (ref options, text) => options.MaxDocumentFraction = text.Real(),
        ["feature_weight"] = (ref options, text) => options.FeatureWeight = text.Real(),
        ["threads"] = (ref options, text) => options.Threads = text.Count(),
        ["backend"] = (ref options, text) => options.Backend = text.Word<BackendKind>(),
        ["update"] = (ref options, text) => options.Update = text.Word<UpdateRule>(),
        ["sketch"] = (ref options, text) => options.Sketch = text.Word<SketchMethod>(),
        ["refine"] = (ref options, text) => options.Refine = text.Switch(),
        ["init"] = (ref options, text) => options.Init = text.Word<StartMethod>(),
        ["stop"] = (ref options, text) => options.Stop = text.Word<StopRule>(),
        ["max_iterations"] = (ref options, text) => options.MaxIterations = text.Count(),
        ["restarts"] = (ref options, text) => options.Restarts = text.Count(),
        ["oversampling"] = (ref options, text) => options.Oversampling = text.Count(),
        ["power_iterations"] = (ref options, text) => options.PowerIterations = text.Count(),
        ["samples"] = (ref options, text) => options.Samples = text.Count(),
        ["symmetrize"] = (ref options, text) => options.Symmetrize = text.Word<Symmetrization>(),
        ["normalize"] = (ref options, text) => options.Normalize = text.Switch(),
        ["max_clusters"] = (ref options, text) => options.MaxClusters = text.Count(),
        ["similarity"] = (ref options, text) => options.Similarity = text.Word<Similarity>(),
        ["neighbors"] = (ref options, text) => options.Neighbors = text.Count(),
        ["search"] = (ref options, text) => options.Search = text.Word<NeighborSearch>(),
        ["standardize"] = (ref options, text) => options.Standardize = text.Switch(),
        ["min_documents"] = (ref options, text) => options.MinDocuments = text.Count(),
        ["feature_kind"] = (ref options, text) => options.FeatureKind = text.Word<FeatureKind>(),
        ["feature_method"] = (ref options, text) => options.FeatureMethod = text.Word<FeatureMethod>(),
    };

    private delegate void Setter(ref Options options, Text text);

    public static void Set(ref Options options, string name, string value)
    {
        if (!Setters.TryGetValue(name, out Setter? set))
        {
            string names = string.Join(", ", Setters.Keys.Order(StringComparer.Ordinal));
            throw new ArgumentException($"There is no option '{name}'. The options are {names}.");
        }

        set(ref options, new(name, value.ToLowerInvariant()));
    }

    /// <summary>The tool's word for a value.</summary>
    public static string WordOf<TEnum>(TEnum value) where TEnum : struct, Enum => value switch
    {
        Similarity.SelfTuning => "self-tuning",
        Similarity.FullKernel => "kernel",
        Similarity.CosineAndLsa => "cosine-lsa",
        _ => Enum.GetName(value)!.ToLowerInvariant(),
    };

    private readonly struct Text(string name, string value)
    {
        private bool IsAuto => value == "auto";

        public int Count() => Whole(Options.Auto);

        // "1e9" and "5.0" are whole numbers too.
        public T Whole<T>(T auto) where T : struct, IBinaryInteger<T> => IsAuto ? auto
            : T.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out T number) ? number
            : throw Refuse($"a whole number of at most {8 * auto.GetByteCount()} bits");

        public double Real() => IsAuto ? Options.Auto
            : value == "inf" ? double.PositiveInfinity
            : double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
            : throw Refuse("a number");

        public int Switch() => value switch
        {
            "auto" => Options.Auto,
            "true" or "1" => 1,
            "false" or "0" => 0,
            _ => throw Refuse("true or false"),
        };

        public int Word<TEnum>() where TEnum : struct, Enum
        {
            if (IsAuto)
                return Options.Auto;
            TEnum[] choices = Array.FindAll(Enum.GetValues<TEnum>(), choice => choice is not StartMethod.Given);
            foreach (TEnum choice in choices)
            {
                if (WordOf(choice) == value)
                    return System.Runtime.CompilerServices.Unsafe.BitCast<TEnum, int>(choice);
            }

            throw Refuse("one of " + string.Join(", ", choices.Select(WordOf)));
        }

        private ArgumentException Refuse(string rule) => new($"The option '{name}' is '{value}', and must be {rule}.");
    }
}
