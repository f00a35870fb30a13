using System.Globalization;
using SymNmf.Testing;

namespace SymNmf.Tests.Factorization;

/// <summary>The two rules that are there for comparisons.</summary>
[Trait("Category", Machines.Simd)]
public sealed class BaselineTests
{
    [Theory]
    [InlineData(UpdateRule.Pbb, "dense", 10)]
    [InlineData(UpdateRule.Pbb, "sparse", 10)]
    [InlineData(UpdateRule.Newton, "dense", 25)]
    [InlineData(UpdateRule.Newton, "sparse", 25)]
    public void The_iterates_are_those_of_a_plain_NumPy_version(UpdateRule rule, string name, int iterations)
    {
        const string Python = "/usr/bin/python3";
        if (!File.Exists(Python) || ChildProcess.Run(Python, "-c", "import scipy.io").ExitCode != 0)
            Prerequisite.Missing("Install python3-scipy.");
        string script = Path.Join(AppContext.BaseDirectory, "Factorization", "baselines.py");
        string stem = Path.Join(AppContext.BaseDirectory, "golden", name), word = rule.ToString().ToLowerInvariant();
        string[] arguments = [script, word, $"{iterations}", stem + ".mtx", stem + "-start.mtx"];
        string printed = ChildProcess.Run(Python, arguments).Succeed();
        double[] values = [.. printed.Trim().Split().Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

        SymNmfOptions options = Methods.Of(rule, SketchMethod.None) with { Tolerance = 0, MaxIterations = iterations };
        SymmetricOperator<double> x = Matrices.Golden(name).ToOperator(sparse: name == "sparse");
        RowMajorMatrix<double> start = Matrices.Golden(name + "-start").ToRowMajor<double>();
        Dense actual = SymmetricNmf.FactorizeWarm(x, start, options).Factor.ToDense();
        Expect.Close(Dense.Build.DenseOfRowMajor(61, 5, values), actual, 1e-7);
    }

    [Theory]
    [InlineData(UpdateRule.Pbb, SketchMethod.None)]
    [InlineData(UpdateRule.Newton, SketchMethod.None)]
    [InlineData(UpdateRule.Newton, SketchMethod.Lai)]
    [InlineData(UpdateRule.Newton, SketchMethod.Auto)]
    public void The_limit_meets_the_optimality_conditions_at_any_scale(UpdateRule rule, SketchMethod sketch)
    {
        var options = Methods.Of(rule, sketch) with { Stop = StopRule.Gradient, Tolerance = 1e-7, Restarts = 2 };
        foreach (double scale in new[] { 1, 1e-9, 1e9 })
        {
            Dense x = scale * Matrices.NormalizedCut(Matrices.Planted(120, 4, 1));
            SymNmfResult<double> result = SymmetricNmf.Factorize(x.ToOperator(), 4, options);
            Dense h = result.Factor.ToDense();
            Assert.InRange(NaiveNmf.OptimalityGap(h, h.TransposeThisAndMultiply(h), x * h), 0, 1e-5);
            Assert.Equal(1, Expect.Recovery(result.Labels, 4));
            SymNmfOptions loose = options with { Stop = StopRule.Gain, Tolerance = 1e-5 };
            Assert.Equal(result.Residual, SymmetricNmf.Factorize(x.ToOperator<float>(false), 4, loose).Residual, 1e-3);
        }
    }

    [Fact]
    public void The_Newton_like_method_never_loses_ground()
    {
        SymmetricOperator<double> x = Matrices.Symmetric(50, 1, low: -1).ToOperator();
        SymNmfResult<double> result = SymmetricNmf.Factorize(x, 6, Methods.Of(UpdateRule.Newton, SketchMethod.None));
        double[] residuals = [.. result.History.Select(record => record.Residual)];
        Assert.Equal(residuals.OrderDescending(), residuals);
        Assert.InRange(residuals[^1], 0, 0.95 * residuals[0]);
    }

    [Fact]
    public void The_Newton_like_method_refuses_beforehand_what_it_cannot_hold_or_do()
    {
        SymNmfOptions options = Methods.Of(UpdateRule.Newton, SketchMethod.None) with { MemoryLimit = 100_000_000 };
        var x = new CallbackOperator(Matrices.LargePlanted<double>(3000, 4, 6, 1));
        var error = Assert.Throws<InsufficientMemoryException>(() => SymmetricNmf.Factorize(x, 4, options));
        Assert.Equal((ErrorCause.SolveMemory, 0), (Errors.CauseOf(error), x.Products));
        SymmetricOperator<double> large = Matrices.LargePlanted<double>(40_000, 4, 2, 1);
        Assert.Contains("32768", Refusal(() => SymmetricNmf.Factorize(large, 4, options)));
        SymNmfOptions sampled = options with { Sketch = SketchMethod.Lvs };
        Assert.Contains("half-step", Refusal(() => SymmetricNmf.Factorize(x, 4, sampled)));
        CsrMatrix<double> table = Matrices.Uniform(9, 5, 1).ToCsr<double>();
        Assert.Contains("rectangular", Refusal(() => Nmf.Factorize(table, 2, options)));

        static string Refusal(Func<object> solve) => Assert.Throws<ArgumentException>(solve).Message;
    }
}
