namespace SymNmf.Exports;

/// <summary>The functions of <c>symnmf.h</c> that make or read a result.</summary>
internal static unsafe class ResultEntryPoints
{
    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "factorize")]
    public static Status Factorize(Matrix* x, int rank, Options* options, ResultHead** result)
    {
        try
        {
            Native.Clear(result);
            using var call = new Call(options);
            Outcome outcome = Native.Require(x, "matrix")->Precision == ValueKind.Float
                ? Factoring<float>.Run(x, Call.Number(rank), call)
                : Factoring<double>.Run(x, Call.Number(rank), call);
            *result = outcome.Publish();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "cluster")]
    public static Status Cluster(Matrix* x, int kind, int clusters, Options* options, ResultHead** result)
    {
        try
        {
            Native.Clear(result);
            using var call = new Call(options);
            ModelKind? given = Call.Choice<ModelKind>(kind, "kind");
            Outcome outcome = Native.Require(x, "matrix")->Precision == ValueKind.Float
                ? Clustering<float>.Run(x, given, Call.Number(clusters), call)
                : Clustering<double>.Run(x, given, Call.Number(clusters), call);
            *result = outcome.Publish();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "result_free")]
    public static void Free(ResultHead* result) => Handle.Free(result);

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "result_matrix")]
    public static Status CopyPart(ResultHead* result, Part part, Matrix** matrix)
    {
        try
        {
            Native.Clear(matrix);
            *matrix = Handle.Of(result).Copy(part);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "modularity")]
    public static Status Modularity(ResultHead* result, double* modularity)
    {
        try
        {
            *Native.Require(modularity, "output") = Handle.Of(result).Clustering.Modularity;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "stability")]
    public static Status Stability(ResultHead* result, Options* options, double* overall, double* clusters, int* isLow)
    {
        try
        {
            using var call = new Call(options);
            Native.Require(overall, "output");
            ClusterStability? stability = Handle.Of(result).Clustering.MeasureStability(call.Token);
            *overall = stability?.Overall ?? -1;
            for (int cluster = 0; clusters is not null && cluster < result->Clusters; cluster++)
                clusters[cluster] = stability?.Clusters[cluster] ?? -1;
            if (isLow is not null)
                *isLow = stability is null ? -1 : stability.IsLow ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "memberships")]
    public static Status Memberships(ResultHead* result, double threshold, Options* options, Matrix** shares)
    {
        try
        {
            Native.Clear(shares);
            using var call = new Call(options);
            *shares = Handle.Of(result).Clustering.CopyMemberships(Call.Number(threshold), call.Token);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "tree")]
    public static Status Tree(ResultHead* result, Options* options, Matrix** linkage)
    {
        try
        {
            Native.Clear(linkage);
            using var call = new Call(options);
            *linkage = Exporting.Copy(Handle.Of(result).Clustering.Tree(call.Token).Linkage);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "cut")]
    public static Status Cut(ResultHead* result, int clusters, Options* options, int* labels)
    {
        try
        {
            using var call = new Call(options);
            Native.Require(labels, "labels");
            Exporting.Copy(Handle.Of(result).Clustering.Tree(call.Token).Cut(clusters), labels);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "split")]
    public static Status Split(ResultHead* result, int cluster, int parts, Options* options, int* labels)
    {
        try
        {
            using var call = new Call(options);
            Native.Require(labels, "labels");
            Exporting.Copy(Handle.Of(result).Clustering.Split(cluster, parts, call.Token), labels);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = EntryPoints.Prefix + "top_terms")]
    public static Status TopTerms(ResultHead* result, int count, Options* options, int* columns)
    {
        try
        {
            using var call = new Call(options);
            Native.Require(columns, "columns");
            foreach (int[] terms in Handle.Of(result).Clustering.TopTerms(count, call.Token))
            {
                for (int place = 0; place < count; place++)
                    *columns++ = place < terms.Length ? terms[place] : -1;
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }
}
