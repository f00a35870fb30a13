using SymNmf.Backends;
using SymNmf.Runtime;

namespace SymNmf.Perf.Products;

/// <summary>X times a random block, as a solver computes it: on a prepared operator, with its threads and workspace ready.</summary>
internal sealed unsafe class OurProduct : IDisposable
{
    private readonly SymmetricOperator<double> x;
    private readonly Backend<double> backend;

    public OurProduct(SymmetricOperator<double> x, int columns, ComputeOptions options)
    {
        (this.x, Columns, backend) = (x, columns, Backend<double>.Create(options));
        (Block, Result) = (new((long)Rows * columns), new((long)Rows * columns));
        RandomFill<double>.Uniform(backend.Executor, View(Block), new RandomKey(1), 0, 1);
        x.Prepare(backend);
        Run();
        backend.Arena.Reserve(0);
    }

    public int Rows => x.Size;

    public int Columns { get; }

    public LargeArray<double> Block { get; }

    public LargeArray<double> Result { get; }

    public void Run() => x.Apply(backend, View(Block), View(Result));

    /// <summary>Throws unless another implementation got the same product, so that no wrong answer is ever timed.</summary>
    public void RequireSame(string name, LargeArray<double> other, bool isColumnMajor = false)
    {
        for (long index = 0; index < Result.Length; index++)
        {
            double theirs = other[isColumnMajor ? index % Columns * Rows + index / Columns : index];
            if (!(Math.Abs(theirs - Result[index]) <= 1e-10 * Math.Abs(theirs)))
                throw new InvalidOperationException($"Entry {index} of the product is {Result[index]} from us and {theirs} from {name}.");
        }
    }

    public void Dispose() => backend.Dispose();

    // A large array never moves.
    private MatrixView<double> View(LargeArray<double> values) => new((double*)System.Runtime.CompilerServices.Unsafe.AsPointer(ref values[0]), Rows, Columns);
}
