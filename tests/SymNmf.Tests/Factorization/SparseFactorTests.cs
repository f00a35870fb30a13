using CsCheck;
using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Tests.Factorization;

public sealed unsafe class SparseFactorTests
{
    [Fact]
    public void Without_truncation_the_iterates_are_those_of_dense_HALS() =>
        Gen.Select(Gen.Int[20, 120], Gen.Int[1, 90], Gen.Int, Gen.Bool).Each(16, (size, most, seed, isAnchored) =>
        {
            const double Alpha = 0.3;
            int rank = Math.Min(most, size);
            double mu = isAnchored ? 0.2 : 0;
            Dense weights = Matrices.Symmetric(size, seed, 0.1);
            for (int vertex = 1; vertex < size; vertex++)
                weights[vertex, vertex - 1] = weights[vertex - 1, vertex] = 1;
            int[] labels = Cases.Cyclic(size, rank);
            Dense x = Matrices.NormalizedCut(weights);
            Dense start = Dense.Build.Dense(size, rank, (row, column) =>
                labels[row] == column ? Math.Sqrt((double)rank / size) / (1 + row % 3) : 0);
            Dense[] expected = [start, start];

            using var backend = Backend<double>.Create(null);
            var graph = (SparseOperator<double>)weights.ToOperator(sparse: true).Normalize();
            graph.Prepare(backend);
            PinnedGraph<double>.Use(backend.Executor, graph, (view, links) =>
            {
                Arena arena = backend.Arena;
                SparseFactor<double>[] factors =
                    [new(arena, size, rank, rank, view.Scales), new(arena, size, rank, rank, view.Scales)];
                var step = new SparseHalfStep<double>
                {
                    X = view,
                    MostLinks = links.MostLinks,
                    Gram = new(arena, rank),
                    AnchorColumns = arena.Allocate<int>(size),
                    AnchorValues = arena.Allocate<double>(size),
                    Alpha = Alpha,
                    Mu = arena.Allocate<double>(rank),
                };
                new Span<double>(step.Mu, rank).Fill(mu);
                for (int row = 0; row < size; row++)
                {
                    (step.AnchorColumns[row], step.AnchorValues[row]) = (labels[row], start[row, labels[row]]);
                    foreach (SparseFactor<double> factor in factors)
                    {
                        for (int place = 0; place < rank; place++)
                            factor.Row(row)[place] = SparseFactor<double>.Entry.Unused(place);
                        *factor.Row(row) = new(labels[row], start[row, labels[row]] * view.Scales[row]);
                    }
                }

                for (int half = 0; half < 8; half++)
                {
                    Dense other = expected[half % 2], gram = other.TransposeThisAndMultiply(other);
                    expected[1 - half % 2] = NaiveNmf.Hals(
                        expected[1 - half % 2], gram + (Alpha + mu) * Dense.Build.DenseIdentity(rank),
                            x * other + Alpha * other + mu * start);
                    (step.Fixed, step.Updated) = (factors[half % 2], factors[1 - half % 2]);
                    step.Gram.Compute(backend.Executor, step.Fixed);

                    Assert.Equal((x * other).PointwiseMultiply(other).Enumerate().Sum(),
                        step.Run(backend.Executor, update: true).Product, 1e-9);
                    Assert.Equal(Math.Pow(gram.Norm(), 2), step.Gram.SquaredNorm, 1e-9);
                    Expect.Close(expected[1 - half % 2], step.Updated.ToMatrix(backend.Executor).ToDense(), 1e-9);
                }
            });
        });

    [Fact]
    public void Thousands_of_clusters_fit_in_memory_that_follows_the_edges()
    {
        // A dense factor alone would take 480 MB.
        SymmetricOperator<double> graph =
            Cases.Graph(30_000, Cases.PlantedEdges(30_000, 2000, 16, 0.05, new(1))).AsSymmetric();
        var options = new SymNmfOptions { MemoryLimit = 40_000_000 };
        ClusterResult<double> result = Clusterer.ClusterGraph(graph, 2000, new() { Solver = options });

        Assert.InRange(Cases.Score(result.Labels, Cases.Cyclic(30_000, 2000)), 0.99, 1);
        Assert.InRange(result.Factor.CountNonzeros(), 30_000, 4 * 30_000);
        Assert.Equal(result.Modularity, ClusterMeasures.Evaluate(graph, result.Labels, options).Modularity, 1e-9);
    }
}
