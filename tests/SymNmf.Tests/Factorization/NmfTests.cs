namespace SymNmf.Tests.Factorization;

public sealed class NmfTests
{
    private static readonly Dense Data = Matrices.Uniform(400, 4, 1, low: -1).PointwiseMaximum(0).TransposeAndMultiply(Matrices.Uniform(150, 4, 2, low: -1).PointwiseMaximum(0));

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Every_method_fits_a_product_of_nonnegative_factors_or_is_refused(UpdateRule update, SketchMethod sketch)
    {
        foreach (Dense x in new[] { Data, Data.Transpose() })
        {
            foreach (StoredMatrix<double> stored in new StoredMatrix<double>[] { x.ToRowMajor<double>(), x.ToCsr<double>() })
            {
                if (update == UpdateRule.Pgncg || sketch == SketchMethod.Compressed)
                {
                    Assert.Contains("rectangular", Assert.Throws<ArgumentException>(() => Nmf.Factorize(stored, 4, Methods.Of(update, sketch))).Message);
                    continue;
                }

                NmfResult<double> result = Nmf.Factorize(stored, 4, Methods.Of(update, sketch) with { Restarts = 2 });
                Assert.InRange(result.Residual, 0, update == UpdateRule.Mu ? 0.02 : 1e-4);
                Assert.Equal(Expect.Residual(x, result.W.ToDense(), result.H.ToDense()), result.Residual, 1e-7);
            }
        }
    }

    [Theory]
    [InlineData(SketchMethod.None)]
    [InlineData(SketchMethod.Lai)]
    public void An_iteration_is_HALS_on_W_and_then_on_H(SketchMethod sketch)
    {
        // The data have rank 4, so the sketch is exact.
        SymNmfOptions options = Methods.Of(UpdateRule.Hals, sketch) with { Refine = false };
        NmfResult<double> start = Nmf.Factorize(Data.ToRowMajor<double>(), 3, options with { MaxIterations = 0 }), next = Nmf.Factorize(Data.ToRowMajor<double>(), 3, options with { MaxIterations = 1 });
        Dense h = start.H.ToDense(), w = NaiveNmf.Hals(start.W.ToDense(), h.TransposeThisAndMultiply(h), Data * h);
        Expect.Close(w, next.W.ToDense(), 1e-9);
        Expect.Close(NaiveNmf.Hals(h, w.TransposeThisAndMultiply(w), Data.TransposeThisAndMultiply(w)), next.H.ToDense(), 1e-9);
    }

    [Fact]
    public void Cancellation_before_the_update_of_W_ends_with_a_measured_residual()
    {
        using var source = new CancellationTokenSource();
        NmfResult<double> result = Nmf.Factorize(Data.ToRowMajor<double>(), 3, Methods.Of(UpdateRule.Bpp, SketchMethod.None) with { Progress = _ => source.Cancel() }, source.Token);
        Assert.Equal((StopReason.Cancelled, false), (result.StopReason, result.Summary.IsResidualEstimated));
        Assert.Equal(Expect.Residual(Data, result.W.ToDense(), result.H.ToDense()), result.Residual, 1e-9);
    }

    [Fact]
    public void Deadlines_leave_a_true_residual()
    {
        for (int microseconds = 0; microseconds < 3000; microseconds += 97)
        {
            NmfResult<double> result = Nmf.Factorize(Data.ToRowMajor<double>(), 3, new() { Tolerance = 0, MaxIterations = int.MaxValue, TimeLimit = TimeSpan.FromMicroseconds(microseconds) });
            Assert.Equal(StopReason.TimeLimit, result.StopReason);
            Assert.Equal(Expect.Residual(Data, result.W.ToDense(), result.H.ToDense()), result.Residual, 1e-9);
        }
    }
}
