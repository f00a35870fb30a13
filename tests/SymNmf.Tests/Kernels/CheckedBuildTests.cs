using System.Diagnostics;

namespace SymNmf.Tests.Kernels;

public sealed unsafe class CheckedBuildTests
{
#if CHECKED
    [Fact]
    public void Wrong_shapes_overlaps_and_overruns_are_caught()
    {
        using var executor = new Executor(1);
        MatrixView<double> a = executor.Arena.ZeroMatrix<double>(8, 4), b = executor.Arena.ZeroMatrix<double>(8, 3);
        Assert.Throws<UnreachableException>(() => Tall<double>.Dot(executor, a, b));
        Assert.Throws<UnreachableException>(() => Tall<double>.Copy(executor, a.Slice(0, 4), a.Slice(2, 4)));
        Assert.Throws<UnreachableException>(() => a[8, 0]);
        Assert.Throws<UnreachableException>(() =>
        {
            using Arena.Scope scope = executor.Arena.Open();
            executor.Arena.Allocate<long>(8)[16] = 0;
        });
        Assert.True(double.IsNaN(*executor.Arena.Allocate<double>(1)));
    }
#else
    [Fact]
    public void A_release_build_evaluates_no_check()
    {
        int evaluated = 0;
        Assert.IsNotType<UnreachableException>(Record.Exception(() => Check.That(++evaluated == 0)));
        Assert.Equal(0, evaluated);
    }
#endif
}
