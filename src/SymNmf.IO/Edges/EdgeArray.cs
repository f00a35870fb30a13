using SymNmf.IO.Building;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Edges;

/// <summary>Takes an array of ids for a graph, as NumPy, MATLAB and PyTorch users keep them.</summary>
internal static class EdgeArray
{
    /// <summary>Reads one edge a row, or one a column as in PyTorch Geometric's 2 x E.</summary>
    public static ReadResult<T> FromEdges<T>(ReadResult<T> array, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        StoredMatrix<T> matrix = array.Matrix;
        bool byRow = matrix.Columns is 2 or 3;
        if (matrix is not RowMajorMatrix<T> || !(byRow || matrix.Rows is 2 or 3))
        {
            throw context.Error("edges need a dense array of 2 or 3 columns or rows, and this matrix is "
                + $"{matrix.Rows} x {matrix.Columns}. For an adjacency matrix, use --as matrix.");
        }

        bool isWeighted = (byRow ? matrix.Columns : matrix.Rows) == 3;
        var ids = new VertexIds(new NameTable(context), context);
        var edges = new EntryList<T>(isPattern: !isWeighted, context);
        for (int edge = 0; edge < (byRow ? matrix.Rows : matrix.Columns); edge++)
        {
            double weight = !isWeighted ? 1 : double.CreateTruncating(byRow ? matrix[edge, 2] : matrix[2, edge]);
            edges.Add(Code(edge, 0), Code(edge, 1), weight);
        }

        return Finish(array, edges, ids, context);

        int Code(int edge, int end) => ids.Code(byRow ? Id(array, edge, end, context) : Id(array, end, edge, context));
    }

    /// <summary>Reads the neighbours of vertex i from row i. A −1 fills up a row, as in Faiss.</summary>
    public static ReadResult<T> FromNeighbors<T>(ReadResult<T> array, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (array.Matrix is not RowMajorMatrix<T> matrix)
            throw context.Error("neighbours need a dense array of ids. For an adjacency matrix, use --as matrix.");
        var ids = new VertexIds(new NameTable(context), context);
        var edges = new EntryList<T>(isPattern: true, context);
        for (int row = 0; row < matrix.Rows; row++)
        {
            int vertex = ids.Code(row + array.IndexBase);
            for (int column = 0; column < matrix.Columns; column++)
            {
                if (matrix[row, column] != T.NegativeOne && ids.Code(Id(array, row, column, context)) is var other
                    && other != vertex)
                {
                    edges.Add(vertex, other, 1);
                }
            }
        }

        return Finish(array, edges, ids, context);
    }

    private static ReadResult<T> Finish<T>(ReadResult<T> array, EntryList<T> edges, VertexIds ids, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        array.Dispose();
        ReadResult<T> result = EdgeListReader.Finish(edges, ids, array.Format, context);
        result.Variable = array.Variable;
        return result;
    }

    private static long Id<T>(ReadResult<T> array, int row, int column, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // From here on, neighbouring integers may have been rounded to one.
        long limit = typeof(T) == typeof(float) ? 1L << 24 : 1L << 53;
        double id = double.CreateTruncating(array.Matrix[row, column]);
        return id >= 0 && id < limit && double.IsInteger(id) ? (long)id
            : throw context.Error($"entry ({row + array.IndexBase}, {column + array.IndexBase}) is not a whole number "
                + $"from 0 to {limit - 1}, so it is no vertex id. Save the edges as text.");
    }
}
