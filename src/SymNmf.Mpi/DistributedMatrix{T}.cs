using SymNmf.Backends;
using SymNmf.IO;
using SymNmf.Partitions;

namespace SymNmf.Mpi;

/// <summary>
/// A symmetric matrix of which each rank holds a block of rows. Factors are spread in the same way. Every method is
/// collective, except <see cref="VertexId"/>.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class DistributedMatrix<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    internal DistributedMatrix(RowBlock<T> block, VertexRange ids, BlockSource? source) => (Block, Ids, Source) = (block, ids, source);

    /// <summary>n, the number of vertices on all ranks together.</summary>
    public int Size => Layout.TotalRows;

    /// <summary>The first of this rank's rows, counted from 0.</summary>
    public int FirstRow => Layout.FirstRow;

    /// <summary>The number of this rank's rows, which may be 0.</summary>
    public int LocalRows => Layout.LocalRows;

    /// <summary>Sentences for the user about what was skipped, merged or assumed in reading the file.</summary>
    public IReadOnlyList<string> Notes => Source?.Notes ?? [];

    internal RowBlock<T> Block { get; }

    internal VertexRange Ids { get; }

    internal BlockSource? Source { get; }

    internal RowLayout Layout => Block.Layout;

    /// <summary>What a row of this rank is called: its id in an edge list, or its number, counted from 1 for Matrix Market and otherwise from 0.</summary>
    /// <param name="localRow">The row within this rank's block.</param>
    public long VertexId(int localRow)
    {
        Bounds.CheckIndex(localRow, LocalRows);
        return Ids[localRow];
    }

    /// <summary>Counts the entries that are not zero, on all ranks together.</summary>
    public long CountNonzeros() => Layout.World.Sum(Block.CountLocalNonzeros());

    /// <summary>Gives D^−½ A D^−½, where A is the graph without its diagonal and D holds its degrees.</summary>
    /// <param name="regularization">A multiple of the mean degree to add to every degree.</param>
    /// <exception cref="MatrixEntryException">An entry is negative.</exception>
    public DistributedMatrix<T> Normalize(double regularization = 0)
    {
        Layout.World.RequireSame(FormattableString.Invariant($"{regularization}"), "the regularization", "Give every rank the same options.");
        if (regularization is not (>= 0 and < double.PositiveInfinity))
            throw new ArgumentOutOfRangeException(nameof(regularization), regularization, "The regularization must be a finite number, 0 or more.");
        if (Block.IsNormalized)
            throw new NotSupportedException("The matrix is normalised already.");
        RowBlock<T> normalized = Block.Normalize(regularization);
        RankResources.ReturnMemory((normalized as SparseBlock<T>)?.LocalEntries ?? 0);
        return new(normalized, Ids, Source);
    }

    /// <summary>
    /// Factors the matrix as <see cref="SymmetricNmf.Factorize"/> does. The options must be the same on every rank, but
    /// for threads, limits on time and memory, and the progress callback, which sees this rank's rows. Cancellation or
    /// the time limit on any rank stops them all. By default the ranks on a host divide its processors.
    /// </summary>
    public DistributedResult<T> Factorize(int rank, SymNmfOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(rank, null, options, cancellationToken);

    /// <summary>As <see cref="Factorize"/>, but from this rank's rows of a nonnegative factor.</summary>
    /// <exception cref="MatrixEntryException">An entry of the start is negative or not finite.</exception>
    public DistributedResult<T> FactorizeWarm(RowMajorMatrix<T> start, SymNmfOptions? options = null, CancellationToken cancellationToken = default)
    {
        Layout.World.Together(() => ArgumentNullException.ThrowIfNull(start));
        RequireLocalFactor(start.Rows, start.Columns);
        Layout.RequireValid(start, refuseNegative: true, "the start");
        return Solve(start.Columns, start, options, cancellationToken);
    }

    /// <summary>Suggests a rank from the gaps between the leading eigenvalues, as <see cref="SymmetricNmf.SuggestRank"/> does.</summary>
    public RankSuggestion SuggestRank(int maxRank = 40, ComputeOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var asked = new SymNmfOptions
        {
            Seed = options.Seed,
            Backend = options.Backend,
            Threads = options.Threads,
            MemoryLimit = options.MemoryLimit,
        };
        SymNmfOptions agreed = RankResources.Agree(Layout.Job, asked, maxRank, isWarm: false);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxRank, 1);
        using var backend = Backend<T>.Create(agreed with { NativeLibraryPath = options.NativeLibraryPath });
        backend.Executor.Ranks = Layout;
        return RankSuggestion.Find(backend, Block, maxRank, options.Seed, cancellationToken);
    }

    /// <summary>Reads this rank's rows of a factor from a .npy or Matrix Market file, which any number of ranks may have written.</summary>
    /// <exception cref="MatrixFileException">The file is malformed, or does not have a row for each vertex.</exception>
    public RowMajorMatrix<T> ReadFactor(string path, CancellationToken cancellationToken = default)
    {
        // A mapping would keep a later checkpoint from replacing the file on Windows.
        BlockSource source = BlockSource.Inspect(Layout.Job, path, new() { MemoryMap = false }, cancellationToken);
        return source.Rows == Size ? source.ReadRows<T>(Layout) : throw new MatrixFileException(source.Format == FileFormat.EdgeList
            ? $"{path}: across ranks a factor is read from .npy or .mtx. Convert it to one of them."
            : $"{path}: the factor has {source.Rows} rows, and the matrix has {Size} vertices. Give a factor of this matrix.");
    }

    /// <summary>
    /// Writes a factor as one .npy, .mtx, .csv or .mat file, through rank 0. An existing file is replaced only by a
    /// complete one, so calling this from the progress callback makes a checkpoint.
    /// </summary>
    /// <param name="path">The file, as rank 0 sees it.</param>
    /// <param name="factor">This rank's rows.</param>
    /// <exception cref="MatrixFileException">The path cannot be written.</exception>
    public void WriteFactor(string path, ReadOnlyMatrixSpan<T> factor)
    {
        RequireLocalFactor(factor.Rows, factor.Columns);
        FileFormat format = Layout.World.FromRank(0, Layout.World.Together(() => MatrixFile.OutputFormat(path)));
        using var file = new RootFile(Layout.World, path);
        WriteFactor(file.Open(), format, factor);
        file.Commit();
    }

    internal void WriteFactor(Stream stream, FileFormat format, ReadOnlyMatrixSpan<T> factor) => BlockWriter.WriteFactor(Layout, stream, format, factor, new() { Variable = "H" });

    /// <summary>The silhouettes and the normalised cut of a result's clusters on this matrix, at the cost of a few products.</summary>
    internal ClusterQuality Evaluate(DistributedResult<T> result, ComputeOptions options)
    {
        using var backend = Backend<T>.Create(options with { Threads = options.Threads ?? Layout.Job.Threads });
        backend.Executor.Ranks = Layout;
        double[] diagonal = [.. Enumerable.Range(0, LocalRows).Select(row => Precision<T>.ToDouble(Block.Diagonal(row)))];
        return new ClusterAffinities<T>([.. result.Labels], [.. result.ClusterSizes]).Measure(new(backend, Block, CancellationToken.None), diagonal);
    }

    /// <summary>The id of any row of the whole matrix, from the rank that owns it.</summary>
    internal long IdOf(int row) => Layout.World.FromRank(Layout.OwnerOf(row), Layout.OwnerOf(row) == Layout.Rank ? Ids[row - FirstRow] : 0);

    private DistributedResult<T> Solve(int rank, RowMajorMatrix<T>? start, SymNmfOptions? options, CancellationToken cancellationToken)
    {
        options = RankResources.Agree(Layout.Job, options ?? new(), rank, start is not null);
        return new(Layout, Ids, SymmetricNmf.Run(Block, rank, start, options, Layout, cancellationToken));
    }

    private void RequireLocalFactor(int rows, int columns)
    {
        Layout.World.Together(() =>
        {
            if (rows != LocalRows || columns == 0)
                throw new ArgumentException($"Rank {Layout.Rank} holds {LocalRows} rows of the matrix, and its part of the factor is {rows} x {columns}. Give each rank its own rows, with at least one column.");
        });
        Layout.World.RequireSame($"{columns}", "the columns of the factor", "Give each rank whole rows of one factor.");
    }
}
