using BenchmarkDotNet.Attributes;
using SymNmf.Backends;
using SymNmf.Kernels;
using SymNmf.Runtime;

namespace SymNmf.Perf.Bench;

/// <summary>The operations on a 20,000-row block and on its Gram matrix. Those that work in place include a copy of their input.</summary>
public unsafe class BackendFactorizations : BackendSuite
{
    private Backend<double> backend = null!;
    private MatrixView<double> block, tall, gram, square, values;

    [Params(16, 48, 192)]
    public int Columns { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        backend = Backend<double>.Create(Begin());
        Arena arena = backend.Arena;
        int rows = Inputs.Reduce(20_000);
        arena.Reserve(4L * sizeof(double) * rows * Columns + (32 << 20));
        (block, tall) = (arena.Matrix<double>(rows, Columns), arena.Matrix<double>(rows, Columns));
        (gram, square, values) = (arena.Matrix<double>(Columns, Columns), arena.Matrix<double>(Columns, Columns), arena.Matrix<double>(1, Columns));
        RandomFill<double>.Uniform(backend.Executor, block, new RandomKey(1), 0, 1);
        Tall<double>.Gram(backend.Executor, block, block, gram);
    }

    [GlobalCleanup]
    public void Cleanup() => backend.Dispose();

    [Benchmark]
    public bool Cholesky()
    {
        gram.CopyTo(square);
        return backend.Cholesky(square);
    }

    [Benchmark]
    public void Eigenvalues()
    {
        gram.CopyTo(square);
        backend.Eigen(square, values.Data);
    }

    /// <summary>An orthonormal basis of the tall block, by whichever QR the backend prefers.</summary>
    [Benchmark]
    public void TallQr()
    {
        block.CopyTo(tall);
        Orthonormalization<double>.Run(backend, tall, new RandomKey(2));
    }

    [Benchmark]
    public void SquareQr()
    {
        block.Slice(0, Columns).CopyTo(square);
        backend.OrthonormalizeRows(square);
    }

    [Benchmark]
    public void Gaussians() => backend.FillGaussian(tall, new RandomKey(3));
}
