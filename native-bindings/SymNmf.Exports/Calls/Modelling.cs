namespace SymNmf.Exports;

/// <summary>The work of the calls on a <c>symnmf_model</c>.</summary>
internal static unsafe class Modelling
{
    public static ModelHead* Publish(ClusterModel model) => Handle.Create(model, handle => new ModelHead
    {
        Size = (nuint)sizeof(ModelHead),
        Kind = model.Kind,
        Items = model.Labels.Count,
        Clusters = model.ClusterCount,
        Columns = model.Columns,
        Labels = handle.Keep<int>([.. model.Labels]),
    });

    public static void Predict<T>(ClusterModel model, Matrix* matrix, Call call, int* labels, double* memberships)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        StoredMatrix<T> rows = Borrowing<T>.Rows(matrix, "matrix");
        if (rows.Rows > 0)
            Native.Require(labels, "labels");
        long shareCount = memberships is null ? 0 : (long)rows.Rows * model.ClusterCount;
        if (shareCount > int.MaxValue)
            throw new ArgumentException($"That is {shareCount} memberships. Ask for under 2^31 in one call.");
        var shares = new Span<double>(memberships, (int)shareCount);

        // One item needs no threads, and the batch would cost more to set up than the prediction takes.
        bool isOne = rows.Rows == 1 && rows.Columns == model.Columns;
        if (isOne && rows is RowMajorMatrix<T> dense)
        {
            *labels = model.Predict(dense.Row(0), shares);
        }
        else if (isOne && rows is CsrMatrix<T> { IsPattern: false } sparse)
        {
            *labels = model.PredictSparse(sparse.RowColumns(0), sparse.RowValues(0), shares);
        }
        else
        {
            MatrixSpan<double> table = shares.IsEmpty ? default : new(shares, rows.Rows, model.ClusterCount);
            Exporting.Copy(model.Predict(rows, table, call.Compute, call.Token), labels);
        }
    }

    public static ClusterModel Refit<T>(ClusterModel model, Matrix* x, Call call)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (call.Given.Start is not null || call.Given.StartLabels is not null || call.Given.Features is not null)
            throw new ArgumentException("A refit starts from the model, and takes no start and no features.");
        Applicability.RefuseUnused(call.Given, model.Kind, isFactoring: false);
        ClusterOptions options = call.Clustering(items: 0);
        return model.Kind == ModelKind.Graph
            ? model.Refit(Borrowing<T>.Graph(x, call), options, call.Token)
            : model.Refit(Borrowing<T>.Rows(x, "matrix"), options, call.Token);
    }

    public static byte* SaveBytes(ClusterModel model, out long length)
    {
        using var stream = new MemoryStream();
        model.Save(stream);
        var bytes = (byte*)NativeMemory.Alloc((nuint)(length = stream.Length));
        stream.GetBuffer().AsSpan(0, (int)length).CopyTo(new(bytes, (int)length));
        return bytes;
    }
}
