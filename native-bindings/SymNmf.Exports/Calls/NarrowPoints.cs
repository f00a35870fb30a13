namespace SymNmf.Exports;

/// <summary><c>symnmf_cluster</c> on points of 16-bit floats or 8-bit integers, which are passed on as such.</summary>
internal static unsafe class NarrowPoints
{
    public static Outcome Cluster(Matrix* x, int? clusters, Call call)
    {
        Matrix matrix = Matrix.Read(x, "matrix");
        (int rows, int columns) = ((int)matrix.Rows, (int)matrix.Columns);
        ClusterOptions options = call.Clustering(rows);
        ClusterResult<float> result;
        Func<CancellationToken, ClusterModel> createModel;
        if (matrix.ValueType == ValueKind.Half)
        {
            BorrowedMemory<Half> values = DenseValues.ByRows<Half>(matrix);
            result = Clusterer.ClusterPoints(values, rows, columns, clusters, options, call.Token);
            createModel = token => ClusterModel.FromResult(result, values, rows, columns, options, token);
        }
        else
        {
            BorrowedMemory<sbyte> values = DenseValues.ByRows<sbyte>(matrix);
            result = Clusterer.ClusterPoints(values, rows, columns, clusters, options, call.Token);
            createModel = token => ClusterModel.FromResult(result, values, rows, columns, options, token);
        }

        return Clustering<float>.Of(result, ModelKind.Points, counts: null, options, createModel);
    }
}
