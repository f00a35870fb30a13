using SymNmf.Cli.Parsing;
using SymNmf.Cli.Running;
using SymNmf.Mpi;

namespace SymNmf.Cli.Distributed;

/// <summary>The files of cluster and factor, which rank 0 opens and all ranks feed.</summary>
internal sealed class RankOutputs : IDisposable
{
    private readonly MpiJob job;
    private SolveOutputs? files;

    public RankOutputs(MpiJob job, Settings settings, Terminal terminal)
    {
        this.job = job;
        job.OnRoot(() => files = new(settings, terminal));
    }

    public List<string> Written { get; } = [];

    public void Write<T>(
        DistributedMatrix<T> x, DistributedResult<T> result, double? regularization, FactorFit saved)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Write(files?.Labels, (stream, format) => WriteLabels(x, result, stream, format));
        Destination[]? places = files?.PlacesFor(result.Summary, regularization, saved).ToArray();
        for (int index = 0, count = job.FromRoot(places?.Length ?? 0); index < count; index++)
            Write(places?[index], (stream, format) => x.WriteFactor(stream, format, result.Factor.AsMatrixSpan()));
    }

    public void Dispose() => files?.Dispose();

    /// <summary>CSV goes out piece by piece. A binary file has whole vectors, so rank 0 gathers them.</summary>
    private static void WriteLabels<T>(DistributedMatrix<T> x, DistributedResult<T> result, Stream stream,
        FileFormat format)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (format == FileFormat.Table)
            result.WriteLabels(stream);
        else
            RootCopies.WriteLabels(x, result, stream, format);
    }

    /// <summary>Only rank 0 knows whether there is a destination, so it tells the others.</summary>
    private void Write(Destination? destination, Action<Stream, FileFormat> write)
    {
        (bool isWanted, FileFormat format) = job.FromRoot((destination is not null, destination?.Format ?? default));
        if (!isWanted)
            return;
        if (destination is null)
            write(Stream.Null, format);
        else
            destination.Write(Written, stream => write(stream, format));
    }
}
