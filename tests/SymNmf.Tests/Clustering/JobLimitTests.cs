using CsCheck;

namespace SymNmf.Tests.Clustering;

public sealed class JobLimitTests
{
    private static readonly SymmetricOperator<double> Graph =
        Cases.Graph(240, Cases.PlantedEdges(240, 4, 10, 0.2, new(1))).AsSymmetric();
    private static readonly RowMajorMatrix<double> Points = Matrices.Uniform(200, 5, seed: 1).ToRowMajor<double>();
    private static readonly RowMajorMatrix<double> Counts =
        Cases.Table(Cases.Documents(120, 4, random => random.Next(1, 9), seed: 1));

    [Fact]
    public void Cancelling_at_any_poll_gives_an_honest_factor_or_says_that_there_is_none() =>
        Gen.Select(Gen.Int[0, 2], Gen.Bool, Gen.Double[0, 1]).Each(60, (kind, choosesRank, share) =>
        {
            int total = Polls(() => Run(kind, choosesRank, new(), default), null, 0);
            using var source = new CancellationTokenSource();
            int at = 1 + (int)(share * (total - 1));
            ClusterResult<double>? result = null;
            Exception? error = null;
            int polls = Polls(
                () => error = Record.Exception(() => result = Run(kind, choosesRank, new(), source.Token)), source, at);

            Assert.InRange(polls - at, 0, 60);
            if (result is null)
            {
                Assert.True(kind > 0 && error is OperationCanceledException, error!.ToString());
                return;
            }

            Assert.True(result.Summary.StopReason == StopReason.Cancelled || total - at < 8);
            Assert.Equal(result.Summary.HasFactor, result.Clusters.Count > 0);
            Cases.AssertHonest(result);
        });

    [Fact]
    public void Any_memory_limit_refuses_or_gives_the_same_bits_at_any_thread_count() =>
        Gen.Select(Gen.Int[0, 2], Gen.Bool, Gen.Double[4, 7]).Each(45, (kind, choosesRank, digits) =>
        {
            double[] unlimited = Run(kind, choosesRank, new(), default).Clusters.Strengths;
            bool[] refusals = [.. new[] { 1, 2, 5 }.Select(threads =>
            {
                try
                {
                    var options = new SymNmfOptions { Threads = threads, MemoryLimit = (long)Math.Pow(10, digits) };
                    Assert.Equal(unlimited, Run(kind, choosesRank, options, default).Clusters.Strengths);
                    return false;
                }
                catch (InsufficientMemoryException)
                {
                    return true;
                }
            })];
            Assert.Single(refusals.Distinct());
            Assert.True(refusals[0] ? digits < 6.8 : digits > 4.4);
        });

    [Fact]
    public void The_best_factor_shown_never_gets_worse_over_restarts_and_ends_as_the_result()
    {
        FactorFit saved = default;
        Dense? checkpoint = null;
        Dense x = Graph.Normalize().ToMatrix().ToDense();
        var options = new SymNmfOptions
        {
            Restarts = 4,
            Progress = progress =>
            {
                Assert.Equal(progress.Record.Residual, Expect.Residual(x, Copy(progress.GetFactor<double>())), 1e-9);
                if (!progress.BestFit.Beats(saved))
                    return;
                (saved, checkpoint) = (progress.BestFit, progress.CopyBestFactor<double>().ToDense());
                Assert.Equal(saved.Residual, Expect.Residual(x, checkpoint), 1e-9);
            },
        };
        ClusterResult<double> result = Clusterer.ClusterGraph(Graph, 6, new() { Solver = options });

        Assert.Equal(3, result.History[^1].Run);
        Assert.Equal(checkpoint, result.Factor.ToDense());

        static Dense Copy(ReadOnlyMatrixSpan<double> factor)
        {
            Dense copy = Dense.Build.Dense(factor.Rows, factor.Columns);
            for (int row = 0; row < factor.Rows; row++)
                copy.SetRow(row, factor.Row(row).ToArray());
            return copy;
        }
    }

    private static ClusterResult<double> Run(int kind, bool choosesRank, SymNmfOptions solver, CancellationToken token)
    {
        int? rank = choosesRank ? null : 4;
        var options = new ClusterOptions { Solver = solver with { Threads = solver.Threads ?? 1 } };
        return kind switch
        {
            0 => Clusterer.ClusterGraph(Graph, rank, options, null, token),
            1 => Clusterer.ClusterPoints(Points, rank, options, null, token),
            _ => Clusterer.ClusterDocuments(Counts, rank, options, null, token),
        };
    }

    private static int Polls(Action work, CancellationTokenSource? source, int cancelAt)
    {
        int polls = 0;
        Interruption.PollObserver = () =>
        {
            if (++polls == cancelAt)
                source!.Cancel();
        };
        try
        {
            work();
            return polls;
        }
        finally
        {
            Interruption.PollObserver = null;
        }
    }
}
