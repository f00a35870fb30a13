using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;
using SymNmf.Mpi;

namespace SymNmf.Cli.Distributed;

/// <summary>cluster and factor across ranks. Rank 0 writes and prints.</summary>
internal sealed class RankSite<T>(MpiJob job, Settings settings, Terminal terminal, CancellationToken token)
    : ISolveSite<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RankOutputs outputs = new(job, settings, terminal);
    private RankInputs<T>? inputs;
    private Checkpoint<T>? checkpoint;
    private DistributedClustering<T>? clustering;

    private RankInputs<T> Inputs => inputs ?? throw new InvalidOperationException("Nothing has been read.");

    private DistributedClustering<T> Clustering =>
        clustering ?? throw new InvalidOperationException("Nothing has been solved.");

    public void Read() => inputs = new(job, settings, token);

    public Checkpoint<T> CreateCheckpoint(string path, List<Warning> incidents) => checkpoint =
        new(path, settings.CheckpointInterval, incidents) { Write = Inputs.X.WriteFactor, Agree = job.FromRoot };

    public double Solve(ClusterOptions options)
    {
        clustering = Inputs.InTermsOfFile(
            () => new DistributedClustering<T>(Inputs.X, settings.Rank, options, Inputs.Start, token));
        return clustering.GraphTime.TotalSeconds;
    }

    public void Save() =>
        outputs.Write(Clustering.Matrix, Clustering.Result, Clustering.Regularization, checkpoint?.Saved ?? default);

    public Outcome Measure()
    {
        DistributedResult<T> result = Clustering.Result;
        int[] labels = settings.TruthPath is null ? [] : RootCopies.Labels(Inputs.X, result);
        var clusters = new ClusterFacts(result.ClusterSizes, result.Clusters.Columns, result.Uncovered);
        if (settings.Verb == Verb.Cluster)
        {
            ClusterQuality plain = Inputs.X.Evaluate(result, settings.Solver);
            clusters = clusters with { Modularity = plain.Modularity };
            if (settings.PrintsJson)
                clusters = Measures.With(clusters, Clustering.Matrix.Evaluate(result, settings.Solver), plain);
        }

        return new()
        {
            Input = Inputs.Facts,
            Graph = GraphFacts.Given(Inputs.Facts.Kind, settings.Graph, Clustering.Regularization),
            Rank = result.Factor.Columns,
            IsRankClear = Clustering.Suggestion?.HasClearGap,
            Eigenvalues = Clustering.Suggestion?.Eigenvalues,
            StartReason = Clustering.StartReason,
            Summary = result.Summary,
            History = result.History,
            Clusters = Inputs.Truth is { } truth ? Measures.Score(clusters, labels, truth.Classes.Span) : clusters,
            MpiRanks = job.Size,
            Written = outputs.Written,
        };
    }

    /// <summary>A report needs the whole matrix, so it has been refused.</summary>
    public void WriteReport(Outcome outcome)
    {
    }

    public int Finish(Func<int> print)
    {
        int exitCode = ExitCode.Done;
        job.OnRoot(() => exitCode = print());
        return job.FromRoot(exitCode);
    }

    public void Dispose() => outputs.Dispose();
}
