using System.Globalization;
using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Clustering;

/// <summary>Clusters a graph whose vertices have features.</summary>
internal static class FeatureClustering<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static ClusterResult<T> Run(
        Pipeline<T> pipeline, SymmetricOperator<T> graph, StoredMatrix<T> features, FeatureOptions options)
    {
        options.Validate(pipeline.Options);
        if (features.Rows != graph.Size)
        {
            throw new ArgumentException(
                $"There are {features.Rows} rows of features for {graph.Size} vertices. Give one for each.");
        }

        bool areCounts = options.Kind == FeatureKind.Auto
            ? LookLikeCounts(features)
            : options.Kind == FeatureKind.Counts;
        int[] described = FeatureGraph<T>.Described(features, areCounts);
        ClusterPlan plan = pipeline.Plan(new(InputForm.Sparse, graph.Size)
        {
            Features = (areCounts ? InputForm.Documents : InputForm.Points, described.Length),
            Resembles = !areCounts && Recognition<T>.IsEmbedding(features, described)
                ? Similarity.Embedding
                : Similarity.Auto,
            IsJoint = options.Method == FeatureMethod.Joint,
        });
        if (described.Length < 2)
            throw new ArgumentException("Fewer than two vertices have any features. Cluster the graph alone.");
        return pipeline.Guard(
            plan, graph.Size, null, () => Solve(pipeline, plan, graph, features, described, options.Weight));
    }

    private static Solution<T> Solve(
        Pipeline<T> pipeline, ClusterPlan plan, SymmetricOperator<T> graph, StoredMatrix<T> features, int[] described,
        double? givenShare)
    {
        Job<T> job = pipeline.Job;
        job.Arena.Hold(graph.Traits.StoredBytes + features.StoredBytes, "The graph and its features");
        CsrMatrix<T> links = Links(job, graph);
        StoredMatrix<T> table = described.Length == features.Rows
            ? features
            : TableRows<T>.Copy(job.Compute(), features, described);
        bool refusesNegative = plan is { Recipe: DocumentRecipe or { Similarity: Similarity.Profile } }
            or { Route: Route.Joint };
        RequireUsable(job, table, described, refusesNegative);

        (CsrMatrix<T> alike, BuiltGraph<T> source) =
            FeatureGraph<T>.Build(job, plan.Recipe!, table, described, graph.Size);
        List<string> notes = [];
        if (described.Length < graph.Size)
            notes.Add($"No features for {Job<T>.Count(graph.Size - described.Length, "vertex", "vertices")}.");
        (double share, string? reason) = givenShare is { } given
            ? (given, null)
            : Balance<T>.Choose(job, plan, links, alike);
        if (reason is not null)
            notes.Add(reason);

        string weight = share.ToString("0.##", CultureInfo.InvariantCulture);
        var sum = new BuiltGraph<T>(
            new SparseOperator<T>(GraphSum<T>.Of(job, links, alike, share)),
            $"links, and at weight {weight} the features' {source.Description}")
        {
            Pieces = source.Pieces,
            IsApproximate = source.IsApproximate,
            IsStandardized = source.IsStandardized,
            Notes = notes,
        };
        if (plan.Route != Route.Joint)
            return pipeline.Solve(plan, pipeline.Prepare(plan, sum)) with { FeatureWeight = share };

        string description = $"links, factored jointly with features at weight {weight}";
        var linked = new BuiltGraph<T>(new SparseOperator<T>(links), description) { Notes = notes };
        var joint = new JointClustering<T>(job, plan, table, described, graph.Size);
        return joint.Solve(pipeline.Prepare(plan, linked), sum.Weights, share);
    }

    private static bool LookLikeCounts(StoredMatrix<T> features)
    {
        for (int row = 0; features is CsrMatrix<T> && row < features.Rows; row++)
        {
            foreach (T value in TableRows<T>.Values(features, row))
            {
                if (value < T.Zero)
                    return false;
            }
        }

        return features is CsrMatrix<T>;
    }

    /// <summary>The weights as a sparse matrix whose rows ascend.</summary>
    private static CsrMatrix<T> Links(Job<T> job, SymmetricOperator<T> graph)
    {
        Computation computation = job.Compute();
        graph.Prepare(job.Backend);
        computation.ThrowIfCancelled();
        CsrMatrix<T> links = SparseRows<T>.Compress(computation, graph.Materialize(job.Backend));
        EntryChecks<T>.Check(job.Executor, links, refuseNegative: true);
        computation.ThrowIfCancelled();
        return links.IsSorted ? links : computation.Transpose(links);
    }

    /// <summary>A fault is no <see cref="MatrixEntryException"/>, which callers take to be about the graph.</summary>
    private static void RequireUsable(Job<T> job, StoredMatrix<T> table, int[] described, bool refuseNegative)
    {
        try
        {
            EntryChecks<T>.Check(job.Executor, table, refuseNegative, "the features");
            job.Token.ThrowIfCancellationRequested();
        }
        catch (MatrixEntryException error)
        {
            string rule = refuseNegative
                ? "finite, and as counts or in the joint factorization not negative"
                : "finite";
            string value = error.Value.ToString(CultureInfo.InvariantCulture);
            string place = $"Feature {error.Column} of vertex {described[error.Row]}, counting from 0,";
            throw new ArgumentException($"{place} is {value}. It must be {rule}.", error);
        }
    }
}
