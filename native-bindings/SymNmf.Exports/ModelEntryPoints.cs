namespace SymNmf.Exports;

/// <summary>The functions of <c>symnmf.h</c> that make or use a model.</summary>
internal static unsafe class ModelEntryPoints
{
    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "model_create")]
    public static Status Create(ResultHead* result, Options* options, ModelHead** model)
    {
        try
        {
            Native.Clear(model);
            using var call = new Call(options);
            *model = Modelling.Publish(Handle.Of(result).Clustering.CreateModel(call.Token));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "model_free")]
    public static void Free(ModelHead* model) => Handle.Free(model);

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "predict")]
    public static Status Predict(ModelHead* model, Matrix* rows, Options* options, int* labels, double* memberships)
    {
        try
        {
            using var call = new Call(options);
            if (Native.Require(rows, "matrix")->Precision == ValueKind.Float)
                Modelling.Predict<float>(Handle.Of(model), rows, call, labels, memberships);
            else
                Modelling.Predict<double>(Handle.Of(model), rows, call, labels, memberships);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "refit")]
    public static Status Refit(ModelHead* model, Matrix* x, Options* options, ModelHead** refitted)
    {
        try
        {
            Native.Clear(refitted);
            using var call = new Call(options);
            *refitted = Modelling.Publish(Native.Require(x, "matrix")->Precision == ValueKind.Float
                ? Modelling.Refit<float>(Handle.Of(model), x, call)
                : Modelling.Refit<double>(Handle.Of(model), x, call));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "save")]
    public static Status Save(ModelHead* model, byte* path)
    {
        try
        {
            Handle.Of(model).Save(Native.Text(path, "path"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "load")]
    public static Status Load(byte* path, Options* options, ModelHead** model)
    {
        try
        {
            Native.Clear(model);
            long? limit = Call.Number(Options.Read(options).MemoryLimit);
            *model = Modelling.Publish(ClusterModel.Load(Native.Text(path, "path"), limit));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "save_bytes")]
    public static Status SaveBytes(ModelHead* model, byte** bytes, long* length)
    {
        try
        {
            Native.Clear(bytes);
            *bytes = Modelling.SaveBytes(Handle.Of(model), out *Native.Require(length, "length"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "load_bytes")]
    public static Status LoadBytes(byte* bytes, long length, Options* options, ModelHead** model)
    {
        try
        {
            Native.Clear(model);
            long? limit = Call.Number(Options.Read(options).MemoryLimit);
            using var stream = new UnmanagedMemoryStream(Native.Require(bytes, "bytes"), length);
            *model = Modelling.Publish(ClusterModel.Load(stream, limit));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }
}
