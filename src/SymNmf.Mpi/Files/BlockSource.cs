using SymNmf.IO;
using SymNmf.IO.Building;
using SymNmf.IO.NumPy;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.Mpi;

/// <summary>A file that ranks can read in parts, and what its header says.</summary>
internal sealed class BlockSource
{
    private readonly ReadOptions? options;
    private readonly CancellationToken cancellation;

    private BlockSource(string path, ReadOptions? options, CancellationToken cancellation)
    {
        (Path, this.options, this.cancellation) = (path, options, cancellation);
        RequireRereadable(path);
        if (options?.Variable is { } variable)
            throw new MatrixFileException($"{path}: files that are read in parts have no named variables, so '{variable}' cannot be chosen. Save it as .mtx or .npy.");
        if (options is { Transpose: true } or { TruthColumn: not null } or { IdColumn: not null })
        {
            throw new MatrixFileException($"{path}: --transpose, --truth-column and --id-column do not work across "
                + $"ranks. Build the graph first with 'symnmf graph'.");
        }

        if (NpyRows.Shape(path) is { } shape)
        {
            RefuseColumnOptions();
            (Format, IsDense, Rows, Columns) = (FileFormat.Npy, true, shape.Rows, shape.Columns);
            return;
        }

        using EntryStream stream = Open<double>();
        (Format, Symmetry, IsPattern) = (stream.Format, stream.Symmetry, stream.IsPattern);
        if (stream.Header is { } header)
        {
            RefuseColumnOptions();
            (IsDense, Rows, Columns, Entries) = (header.IsArray, header.Rows, header.Columns, header.Entries);
        }
    }

    public string Path { get; }

    public FileFormat Format { get; }

    public Symmetry Symmetry { get; }

    public bool IsPattern { get; }

    public bool IsDense { get; }

    /// <summary>The declared size; 0 for an edge list.</summary>
    public int Rows { get; }

    public int Columns { get; }

    /// <summary>How many entries the file declares, if it does.</summary>
    public long? Entries { get; }

    /// <summary>Whether each rank parsed only its own range of the file.</summary>
    public bool IsParsedInRanges { get; set; }

    /// <summary>The number that the format gives its first row.</summary>
    public long IndexBase => Format == FileFormat.MatrixMarket ? 1 : 0;

    public List<string> Notes { get; } = [];

    public List<ReadWarning> Warnings { get; } = [];

    /// <summary>Collective.</summary>
    public static BlockSource Inspect(MpiJob job, string path, ReadOptions? options, CancellationToken cancellation)
    {
        BlockSource source = job.World.Together(() => new BlockSource(path, options, cancellation));
        job.World.RequireSame(
            $"a {source.Rows} x {source.Columns} {(source.IsDense ? "dense" : "sparse")} {source.Symmetry} {source.Format} file", $"the content of {path}", "Give every rank the same, complete file.");
        return source;
    }

    public EntryStream Open<T>() => EntryStream.Open<T>(Path, options, cancellation);

    public ReadContext NewContext<T>() => ReadContext.For<T>(Path, options, cancellation);

    public void TakeRemarks(EntryStream stream)
    {
        Notes.Clear();
        Warnings.Clear();
        Notes.AddRange(stream.Notes);
        Warnings.AddRange(stream.Warnings);
    }

    /// <summary>Reads this rank's rows as a dense block, whether the file is dense or not. Collective.</summary>
    public RowMajorMatrix<T> ReadRows<T>(RowLayout layout) where T : unmanaged, IFloatingPointIeee754<T> => layout.World.Together(() =>
    {
        if (Format == FileFormat.Npy)
            return (RowMajorMatrix<T>)NpyRows.Read<T>(Path, layout.FirstRow, layout.LocalRows, options, cancellation).Matrix;
        using EntryStream stream = Open<T>();
        LargeArray<T> values = NewContext<T>().Allocate<T>((long)layout.LocalRows * Columns);
        for (var batch = new EntryBatch(); stream.Read(batch);)
        {
            for (int entry = 0; entry < batch.Count; entry++)
            {
                Store(batch.Rows[entry], batch.Columns[entry], batch.Values[entry]);
                if (Symmetry != Symmetry.General && batch.Rows[entry] != batch.Columns[entry])
                    Store(batch.Columns[entry], batch.Rows[entry], Symmetry == Symmetry.Skew ? -batch.Values[entry] : batch.Values[entry]);
            }
        }

        TakeRemarks(stream);
        return new(values, layout.LocalRows, Columns);

        void Store(long row, long column, double value)
        {
            if ((ulong)(row - layout.FirstRow) >= (ulong)layout.LocalRows)
                return;
            ref T target = ref values[(row - layout.FirstRow) * Columns + column];
            target = Precision<T>.From(value) + (IsPattern ? T.Zero : target);
        }
    });

    private void RefuseColumnOptions()
    {
        if (options is not (null or
            {
                Columns: null, SkipColumns: null, SourceColumn: null, WeightColumn: null,
                HasHeader: null, Separator: null
            }))
        {
            throw new MatrixFileException(
                $"{Path}: across ranks, the options about columns are for edge lists only. Leave them out.");
        }
    }

    private static void RequireRereadable(string path)
    {
        // A pipe has no length, and opening it to find out would wait for a writer. The reader explains a missing file.
        FileSystemInfo file = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path) : new DirectoryInfo(".");
        if (path == "-" || file is FileInfo { Exists: false } or FileInfo { Length: 0 })
        {
            throw new MatrixFileException($"{path}: this is empty, or a pipe or device, and every rank must be able to "
                + $"open the input. Save it to a file that all ranks can see.");
        }
    }
}
