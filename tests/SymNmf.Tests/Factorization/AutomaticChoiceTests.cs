using SymNmf.Factorization;

namespace SymNmf.Tests.Factorization;

public sealed class AutomaticChoiceTests
{
    [Fact]
    public void The_default_starts_spectrally_and_beats_textbook_HALS_in_iterations()
    {
        SymmetricOperator<double> x = Matrices.LargePlanted<double>(6000, 12, 16, 1);
        SymNmfResult<double> automatic = SymmetricNmf.Factorize(x, 12), textbook = SymmetricNmf.Factorize(x, 12, Methods.Of(UpdateRule.Hals, SketchMethod.None));
        Assert.Equal((UpdateRule.Hals, SketchMethod.None, StartMethod.Spectral, true), (automatic.Summary.Update, automatic.Summary.Sketch, automatic.Summary.Start, automatic.Summary.IsAccelerated));
        Assert.Equal((StartMethod.Random, false), (textbook.Summary.Start, textbook.Summary.IsAccelerated));
        Assert.InRange(automatic.Residual, 0, textbook.Residual + 1e-5);
        Assert.InRange(automatic.Summary.Iterations, 1, textbook.Summary.Iterations / 2);
        Assert.InRange(Expect.Recovery(automatic.Labels, 12), 0.999, 1);
    }

    [Fact]
    public void Dear_products_are_spared_by_iterating_on_the_eigenpairs()
    {
        Dense x = Matrices.NormalizedCut(Matrices.Planted(600, 4, 1, 0.5, 0.2));
        CallbackOperator automatic = new(x.ToOperator(), summary: CallbackOperator.SummaryOf(x)), exact = new(x.ToOperator(), summary: CallbackOperator.SummaryOf(x));
        SymNmfResult<double> result = SymmetricNmf.Factorize(automatic, 4), reference = SymmetricNmf.Factorize(exact, 4, new() { Sketch = SketchMethod.None });
        Assert.Equal((SketchMethod.Lai, false), (result.Summary.Sketch, result.History[^1].IsSketched));
        Assert.InRange(automatic.Products, 1, exact.Products - 2);
        Assert.Equal(reference.Residual, Expect.Residual(x, result.Factor.ToDense()), 1e-5);
    }

    [Fact]
    public void Rings_of_points_are_separated_although_their_eigenvalues_differ_by_a_ten_thousandth()
    {
        var random = new Random(1);
        Dense points = Dense.Build.DenseOfRowArrays(Enumerable.Range(0, 1500).Select(point =>
        {
            double radius = 1 + point % 3 + 0.1 * random.NextDouble(), angle = Math.Tau * (point + random.NextDouble()) / 1500;
            return new[] { radius * Math.Cos(angle), radius * Math.Sin(angle) };
        }));
        Assert.Equal(1, Expect.Recovery(SymmetricNmf.Factorize(SimilarityGraph.FromPoints(points.ToRowMajor<double>()).Normalize(), 3).Labels, 3));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public unsafe void Both_eigensolvers_find_repeated_eigenvalues_and_ignore_negative_ones(bool lobpcg, bool isNarrow)
    {
        // Six equal components make a sixfold top eigenvalue; the planted negative one is three times as large.
        Dense spike = Matrices.Uniform(360, 1, 1, low: -1).NormalizeColumns(2);
        Dense x = Dense.Build.DenseIdentity(6).KroneckerProduct(Matrices.NormalizedCut(Matrices.Planted(60, 1, 1))) - 3 * spike.TransposeAndMultiply(spike);
        double[] expected = [.. x.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending().Take(6)];
        Assert.Equal(expected, isNarrow ? Solve<float>() : Solve<double>(), (left, right) => Math.Abs(left - right) < 1e-3);

        double[] Solve<T>() where T : unmanaged, IFloatingPointIeee754<T>
        {
            using var backend = SymNmf.Backends.Backend<T>.Create(null);
            SymmetricOperator<T> candidate = x.ToOperator<T>(sparse: false);
            double* values = backend.Arena.Allocate<double>(12);
            EigenMethod method = lobpcg ? EigenMethod.Lobpcg : EigenMethod.Chebyshev;
            BlockEigensolver.Solve(backend, candidate, candidate.Prepare(backend), method, 6, 1e-6, new RandomKey(1), backend.Arena.Matrix<T>(360, 12), values);
            return new Span<double>(values, 6).ToArray();
        }
    }

    [Theory]
    [InlineData(500)]
    [InlineData(2)]
    public void The_default_revives_dead_columns_and_the_textbook_method_does_not(int iterations)
    {
        Dense x = Matrices.NormalizedCut(Matrices.Planted(200, 4, 1));
        Dense start = Dense.Build.Dense(200, 4, (row, column) => row % 4 == column && column < 2 ? 0.14 : 0);
        SymNmfResult<double> revived = SymmetricNmf.FactorizeWarm(x.ToOperator(), start.ToRowMajor<double>(), new() { MaxIterations = iterations });
        Assert.InRange(Expect.Recovery(revived.Labels, 4), 0.97, 1);
        Assert.Equal(Expect.Residual(x, revived.Factor.ToDense()), revived.Residual, 1e-10);
        Assert.Equal(2, SymmetricNmf.FactorizeWarm(x.ToOperator(), start.ToRowMajor<double>(), Methods.Of(UpdateRule.Hals, SketchMethod.None)).Clusters.Count);
    }

    [Fact]
    public void Restarts_keep_the_best_run_and_share_one_sketch()
    {
        Dense x = Matrices.NormalizedCut(Matrices.Planted(240, 12, 1));
        SymNmfOptions options = Methods.Of(UpdateRule.Hals, SketchMethod.None) with { Restarts = 6, MaxIterations = 5 };
        SymNmfResult<double> result = SymmetricNmf.Factorize(x.ToOperator(), 6, options);
        double[] finals = [.. result.History.GroupBy(record => record.Run).Select(run => run.Last().Residual)];
        Assert.Equal(6, finals.Distinct().Count());
        Assert.Equal(Array.IndexOf(finals, finals.Min()), result.Summary.BestRun);
        Assert.Equal(finals.Min(), Expect.Residual(x, result.Factor.ToDense()), 1e-10);

        // Three products make the sketch, and each run takes one for its true residual.
        var counted = new CallbackOperator(x.ToOperator(), summary: CallbackOperator.SummaryOf(x));
        SymmetricNmf.Factorize(counted, 6, options with { Sketch = SketchMethod.Lai, PowerIterations = 1, Refine = false });
        Assert.Equal(3 + 6, counted.Products);
    }

    [Fact]
    public void New_vertices_get_optimal_memberships_in_their_own_groups()
    {
        Dense whole = Matrices.Planted(240, 4, 1), similarities = whole.SubMatrix(200, 40, 0, 200);
        SymNmfResult<double> result = SymmetricNmf.Factorize(whole.SubMatrix(0, 200, 0, 200).ToOperator(), 4);
        RowMajorMatrix<double> memberships = SymmetricNmf.Memberships(result.Factor, similarities.ToCsr<double>());
        Dense h = result.Factor.ToDense();
        Assert.InRange(NaiveNmf.OptimalityGap(memberships.ToDense(), h.TransposeThisAndMultiply(h), similarities * h), 0, 1e-12);
        Assert.Equal(result.Labels[..40], ClusterAssignment.FromFactor(memberships.AsMatrixSpan()).Labels);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    public void The_suggested_rank_is_the_number_of_planted_groups(int groups)
    {
        RankSuggestion suggestion = SymmetricNmf.SuggestRank(Matrices.LargePlanted<double>(3600, groups, 20, 1));
        Assert.Equal((groups, true), (suggestion.Rank, suggestion.HasClearGap));
        Assert.Equal(1, suggestion.Eigenvalues[0], 1e-3);
    }

    [Fact]
    public void A_graph_without_groups_has_no_clear_gap()
    {
        Assert.False(SymmetricNmf.SuggestRank(Matrices.LargePlanted<double>(2000, 1, 20, 1)).HasClearGap);
        Assert.Equal((1, false), (SymmetricNmf.SuggestRank(Matrices.Cliques(5).ToOperator()).Rank, SymmetricNmf.SuggestRank(Matrices.Cliques(5).ToOperator()).HasClearGap));
    }

    [Fact]
    public void Short_memory_leads_to_leaner_methods_and_then_to_a_refusal_beforehand()
    {
        SymmetricOperator<double> x = Matrices.LargePlanted<double>(20_000, 4, 10, 1);
        var leanest = new SymNmfOptions { Start = StartMethod.Random, Threads = 1 };
        long lean = x.Traits.StoredBytes + SymmetricNmf.EstimateMemory(x, 4, leanest);
        Assert.Equal(StartMethod.Random, SymmetricNmf.Factorize(x, 4, new() { MemoryLimit = lean, MaxIterations = 1 }).Summary.Start);
        string message = Assert.Throws<InsufficientMemoryException>(() => SymmetricNmf.Factorize(x, 4, new() { MemoryLimit = lean - 1 })).Message;
        Assert.Matches(@"needs [\d.]+ MB.*single precision", message);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void The_memory_estimate_is_within_15_percent_of_the_workspace_used(UpdateRule update, SketchMethod sketch)
    {
        SymNmfOptions options = Methods.Of(update, sketch) with { MaxIterations = 2, PowerIterations = 0, Threads = 2 };
        Assert.InRange(Allocations.EstimateOverUse(Large.Value, 10, options), 0.95, 1.15);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    [InlineData(30)]
    public void The_memory_estimate_allows_for_the_padding_of_a_hypergraph(int rank)
    {
        const int Documents = 20_000, Length = 30;
        var random = new Random(1);
        int[] starts = [.. Enumerable.Range(0, Documents + 1).Select(document => Length * document)];
        int[] terms = [.. Enumerable.Range(0, Documents * Length).Select(entry => entry % Length * 1000 + random.Next(1000))];
        SymmetricOperator<double> x = Hypergraph.FromCounts(new CsrMatrix<double>(Documents, 1000 * Length, starts, terms)).Matrix;
        var options = new SymNmfOptions { Update = UpdateRule.Hals, Sketch = SketchMethod.None, MaxIterations = 1, Threads = 2 };
        Assert.InRange(Allocations.EstimateOverUse(x, rank, options), 1, 1.1);
    }

    private static Lazy<SymmetricOperator<double>> Large { get; } = new(() => Matrices.LargePlanted<double>(40_000, 10, 12, 1));
}
