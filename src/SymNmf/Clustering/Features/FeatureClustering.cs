using System.Globalization;
using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Clustering;

/// <summary>Clusters a graph whose vertices have features.</summary>
internal static class FeatureClustering<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static ClusterResult<T> Run(
        Job<T> job, SymmetricOperator<T> graph, StoredMatrix<T> features, FeatureOptions options)
    {
        options.Validate(job.Options);
        if (features.Rows != graph.Size)
        {
            throw new ArgumentException(
                $"There are {features.Rows} rows of features for {graph.Size} vertices. Give one for each.");
        }

        job.Arena.Hold(graph.Traits.StoredBytes + features.StoredBytes, "The graph and its features");
        CsrMatrix<T> links = Links(job, graph);
        bool areCounts = options.Kind == FeatureKind.Auto
            ? LookLikeCounts(features)
            : options.Kind == FeatureKind.Counts;
        bool isJoint = options.Method == FeatureMethod.Joint;
        int[] described = FeatureGraph<T>.Described(features, areCounts);
        if (described.Length < 2)
            throw new ArgumentException("Fewer than two vertices have any features. Cluster the graph alone.");
        StoredMatrix<T> table = described.Length == features.Rows
            ? features
            : TableRows<T>.Copy(job, features, described);
        RequireUsable(job, table, described, refuseNegative: areCounts || isJoint);

        (CsrMatrix<T> alike, BuiltGraph<T> source) =
            FeatureGraph<T>.Build(job, table, areCounts, described, graph.Size);
        List<string> notes = [];
        if (described.Length < graph.Size)
            notes.Add($"No features for {Job<T>.Count(graph.Size - described.Length, "vertex", "vertices")}.");
        (double share, string? reason) = options.Weight is { } given
            ? (given, null)
            : Balance<T>.Choose(job, links, alike);
        if (reason is not null)
            notes.Add(reason);

        string weight = share.ToString("0.##", CultureInfo.InvariantCulture);
        var sum = new BuiltGraph<T>(
            new SparseOperator<T>(GraphSum<T>.Of(job, links, alike, share)),
            $"links, and at weight {weight} the features' {source.Description}")
        {
            IsApproximate = source.IsApproximate,
            IsStandardized = source.IsStandardized,
            Notes = notes,
        };
        if (!isJoint)
            return Solving<T>.Run(job, Solving<T>.Prepare(job, sum)).With(job, share);

        string description = $"links, factored jointly with features at weight {weight}";
        var linked = new BuiltGraph<T>(new SparseOperator<T>(links), description) { Notes = notes };
        var joint = new JointClustering<T>(job, table, areCounts, described, graph.Size);
        return joint.Solve(Solving<T>.Prepare(job, linked), sum.Weights, share);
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
