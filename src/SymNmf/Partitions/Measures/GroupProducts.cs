using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Partitions;

/// <summary>Any operator, read through its products with indicator vectors, in a bounded workspace.</summary>
internal sealed unsafe class GroupProducts<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const long BlockBytes = 256 << 20;

    public GroupProducts(Backend<T> backend, SymmetricOperator<T> graph, CancellationToken cancellationToken)
    {
        (Backend, Graph, Computation) = (backend, graph, new(backend.Executor, cancellationToken));
        if (graph is BuiltInOperator<T>)
            graph.Prepare(backend);
        Computation.ThrowIfCancelled();
    }

    /// <summary>Column j of <paramref name="sums"/> holds each vertex's total weight to group <paramref name="firstGroup"/> + j.</summary>
    public delegate void Consumer(int firstGroup, MatrixView<T> sums);

    public Backend<T> Backend { get; }

    public SymmetricOperator<T> Graph { get; }

    public Computation Computation { get; }

    /// <summary>A vertex whose group is not from 0 to <paramref name="groups"/> − 1 is in none.</summary>
    public void Multiply(int[] groupOf, int groups, Consumer consumer)
    {
        int size = Graph.Size, total = Backend.Executor.TotalRows(size), most = (int)Math.Clamp(BlockBytes / (Math.Max(total, 1L) * sizeof(T)), 4, 48);
        using Arena.Scope scope = Backend.Arena.Open();
        MatrixView<T> input = Backend.Arena.Matrix<T>(size, Math.Min(most, groups)), output = Backend.Arena.Matrix<T>(size, input.Columns);
        for (int first = 0; first < groups && total > 0; first += most)
        {
            MatrixView<T> indicators = input.Reshape(size, Math.Min(most, groups - first)), sums = output.Reshape(size, indicators.Columns);
            Computation.ForRows(size, 8 * indicators.Columns, [MethodImpl(Jit.Hot)] (in piece) =>
            {
                indicators.Slice(piece.Start, piece.End - piece.Start).Clear();
                for (int vertex = piece.Start; vertex < piece.End; vertex++)
                {
                    if ((uint)(groupOf[vertex] - first) < indicators.Columns)
                        indicators[vertex, groupOf[vertex] - first] = T.One;
                }
            });
            Graph.Apply(Backend, indicators, sums);
            Computation.ThrowIfCancelled();
            if (Graph is not BuiltInOperator<T> && !double.IsFinite(Tall<T>.Dot(Backend.Executor, sums, sums)))
                throw NumericFaults.Overflow();
            consumer(first, sums);
        }
    }

    /// <summary>The diagonal, by the cheapest way that the operator allows.</summary>
    public double[] Diagonal()
    {
        double[] diagonal = new double[Graph.Size];
        if (Graph is StoredOperator<T> { IsNormalized: true } or SharedRowsOperator<T>)
            return diagonal;
        if (Graph is HypergraphOperator<T> hypergraph)
            Fill(diagonal, hypergraph.DiagonalEntry);
        else if (Graph is SparseOperator<T> && Graph.Materialize(Backend) is var stored)
            Fill(diagonal, vertex => Precision<T>.ToDouble(stored[vertex, vertex]));
        else if (Graph.Traits.CanSample)
            SampleDiagonal(diagonal);
        else
            Multiply([.. Enumerable.Range(0, Graph.Size)], Graph.Size, (first, columns) => CopyDiagonal(first, columns, diagonal));
        return diagonal;
    }

    private static void CopyDiagonal(int first, MatrixView<T> columns, double[] diagonal)
    {
        for (int column = 0; column < columns.Columns; column++)
            diagonal[first + column] = Precision<T>.ToDouble(columns[first + column, column]);
    }

    private void Fill(double[] diagonal, Func<int, double> entry) => Computation.ForRows(diagonal.Length, 200, (in piece) =>
    {
        for (int vertex = piece.Start; vertex < piece.End; vertex++)
            diagonal[vertex] = entry(vertex);
    });

    /// <summary>Reads a few rows at a time, which in all costs about one product.</summary>
    private void SampleDiagonal(double[] diagonal)
    {
        const int Batch = 16;
        using Arena.Scope scope = Backend.Arena.Open();
        int* rows = Backend.Arena.Allocate<int>(Batch);
        MatrixView<T> identity = Backend.Arena.Matrix<T>(Batch, Batch), output = Backend.Arena.Matrix<T>(Graph.Size, Batch);
        for (int first = 0; first < Graph.Size; first += Batch)
        {
            int count = Math.Min(Batch, Graph.Size - first);
            MatrixView<T> units = identity.Reshape(count, count), columns = output.Reshape(Graph.Size, count);
            SummaryProbe<T>.UnitColumns(Backend.Executor, units, 0, 1);
            for (int index = 0; index < count; index++)
                rows[index] = first + index;
            columns.Clear();
            Graph.ApplySampled(Backend, new(rows, units), columns);
            Computation.ThrowIfCancelled();
            CopyDiagonal(first, columns, diagonal);
        }
    }
}
