using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>
/// A sparse matrix with a zero diagonal, whose rows each stand for several items. Entry (i, j) is that of their rows
/// times both rows' shares, copies^−power. Written out, it can be far larger than the matrix behind it.
/// </summary>
internal sealed unsafe class SharedRowsOperator<T>(SymmetricOperator<T> distinct, Copies copies, double power)
    : BuiltInOperator<T>(copies.DistinctOf.Length) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] rowOf = copies.DistinctOf;
    private readonly int[] counts = copies.Counts;
    private readonly double[] shares = Array.ConvertAll(copies.Counts, count => Math.Pow(count, -power));

    public SymmetricOperator<T> Distinct => distinct;

    public Copies Copies => copies;

    internal override OperatorTraits Traits =>
        distinct.Traits with { Name = "a graph in which copies share edges", CanSample = false };

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind) =>
        2 * Sizing.Block<T>(distinct.Size, width) + distinct.ProductBytes(sizing, width, ProductKind.Exact);

    internal override MatrixSummary Prepare(Backend<T> backend)
    {
        CsrMatrix<T> matrix = Stored(backend);
        double squares = 0, sum = 0, largest = 0;
        for (int row = 0; row < matrix.Rows; row++)
        {
            ReadOnlySpan<int> columns = matrix.RowColumns(row);
            for (int entry = 0; entry < columns.Length; entry++)
            {
                double value = Entry(matrix, row, entry), repeats = (double)counts[row] * counts[columns[entry]];
                (squares, sum) = (squares + repeats * value * value, sum + repeats * value);
                largest = Math.Max(largest, value);
            }
        }

        return new() { SquaredNorm = squares, Sum = sum, Maximum = largest };
    }

    [MethodImpl(Jit.Hot)]
    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(Size, Size, block, result);
        using Arena.Scope scope = backend.Arena.Open();
        MatrixView<T> sums = backend.Arena.ZeroMatrix<T>(distinct.Size, block.Columns);
        MatrixView<T> product = backend.Arena.Matrix<T>(distinct.Size, block.Columns);
        for (int item = 0; item < Size; item++)
            TableRows<T>.AddScaled(sums.Row(rowOf[item]), shares[rowOf[item]], block.Row(item), block.Columns);
        distinct.Apply(backend, sums, product);
        result.Clear();
        for (int item = 0; item < Size && !backend.Executor.IsInterrupted; item++)
            TableRows<T>.AddScaled(result.Row(item), shares[rowOf[item]], product.Row(rowOf[item]), block.Columns);
    }

    internal override StoredMatrix<T> Materialize(Backend<T> backend)
    {
        CsrMatrix<T> matrix = Stored(backend);
        backend.Arena.Hold(8.0 * (Size + counts.Length), "The order of the copies");
        int[] items = new int[Size], ends = new int[counts.Length];
        for (int row = 1; row < ends.Length; row++)
            ends[row] = ends[row - 1] + counts[row - 1];
        for (int item = 0; item < Size; item++)
            items[ends[rowOf[item]]++] = item;
        var result = new SparseRows<T>(Size, Size);
        var computation = new Computation(backend.Executor, backend.Executor.Interruption.Token);
        result.Fill(computation, Traits.EntriesPerRow, (item, columns, entries) =>
        {
            ReadOnlySpan<int> neighbors = matrix.RowColumns(rowOf[item]);
            int count = 0;
            for (int entry = 0; entry < neighbors.Length; entry++)
            {
                T value = Precision<T>.From(Entry(matrix, rowOf[item], entry));
                foreach (int other in items.AsSpan(0, ends[neighbors[entry]])[^counts[neighbors[entry]]..])
                    SparseRows<T>.Append(columns, entries, ref count, other, value);
            }

            if (columns != null)
                new Span<int>(columns, count).Sort(new Span<T>(entries, count));
            return count;
        });
        return result.ToMatrix();
    }

    private protected override void Refresh(Backend<T> backend) => distinct.Prepare(backend);

    private CsrMatrix<T> Stored(Backend<T> backend)
    {
        using Interruption.Suspension whole = backend.Executor.Interruption.Suspend();
        distinct.Prepare(backend);
        return (CsrMatrix<T>)distinct.Materialize(backend);
    }

    private double Entry(CsrMatrix<T> matrix, int row, int entry) =>
        Precision<T>.ToDouble(matrix.RowValues(row)[entry]) * (shares[row] * shares[matrix.RowColumns(row)[entry]]);
}
