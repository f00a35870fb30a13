namespace SymNmf;

/// <summary>What the features of vertices are.</summary>
public enum FeatureKind
{
    /// <summary><see cref="Counts"/> if they are stored sparse and none is negative, and otherwise points.</summary>
    Auto,

    /// <summary>Counts of words or tags, compared as documents are.</summary>
    Counts,

    /// <summary>Coordinates or embeddings, compared as points are.</summary>
    Points,
}

/// <summary>How links and features are brought together.</summary>
public enum FeatureMethod
{
    /// <summary><see cref="Graph"/>.</summary>
    Auto,

    /// <summary>Clusters the sum of the links and the features' graph of neighbours.</summary>
    Graph,

    /// <summary>
    /// The joint factorization of Du, Drake and Park, min ‖F − HWᵀ‖² + β‖X − HHᵀ‖² over H, W ≥ 0, by HALS or BPP.
    /// It starts from the result of <see cref="Graph"/>, or at random. F must not be negative, and H is dense.
    /// </summary>
    Joint,
}

/// <summary>
/// The settings of <see cref="Clusterer.ClusterGraphWithFeatures"/> beside its <see cref="ClusterOptions"/>.
/// </summary>
public sealed record FeatureOptions
{
    /// <summary>What the features are.</summary>
    public FeatureKind Kind { get; init; }

    /// <summary>How links and features are brought together.</summary>
    public FeatureMethod Method { get; init; }

    /// <summary>
    /// The features' share w, from 0 to 1. The default is ½, and less the less they agree with the links. In the
    /// joint factorization, β = (1 − w)/w · ‖F‖²/‖X‖².
    /// </summary>
    public double? Weight { get; init; }

    /// <summary>
    /// Makes the checks of the settings that a clustering would, so that no data need be loaded first.
    /// </summary>
    /// <exception cref="ArgumentException">A setting is out of range, or does not go with the options.</exception>
    public void Validate(ClusterOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        bool isJoint = Method == FeatureMethod.Joint;
        SymNmfOptions solver = options.Solver;
        string? fault = this switch
        {
            _ when !Enum.IsDefined(Kind) => $"The kind of features is {Kind}, which is none of its values.",
            _ when !Enum.IsDefined(Method) => $"The method for features is {Method}, which is none of its values.",
            { Weight: < 0 or > 1 or double.NaN } => "The weight of the features must be from 0 to 1.",
            _ when options.Similarity is Similarity.Hypergraph or Similarity.FullKernel =>
                "Features are added as a sparse graph of neighbours, which the hypergraph and the full kernel are not.",
            _ when !isJoint => null,
            { Weight: 1 } => "The joint factorization needs a weight under 1. For the features alone, use NMF.",
            _ when solver.Update is not (UpdateRule.Auto or UpdateRule.Hals or UpdateRule.Bpp) =>
                "The joint factorization runs on the hals and bpp rules only.",
            _ when solver.Sketch is not (SketchMethod.Auto or SketchMethod.None) =>
                "The joint factorization takes no sketch, which would approximate only the links.",
            _ when solver.Stop == StopRule.Gradient => "The joint factorization stops by the gain or the residual.",
            _ when solver.Restarts > 1 => "The joint factorization makes one run. Vary the seed instead of restarts.",
            _ when solver.Start is StartMethod.Spectral or StartMethod.Given || options.StartLabels is not null =>
                "The joint factorization takes the multilevel or the random start.",
            _ => null,
        };
        if (fault is not null)
            throw new ArgumentException(fault);
    }
}
