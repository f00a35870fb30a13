using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;
using SymNmf.Mpi;

namespace SymNmf.Cli.Distributed;

/// <summary>This rank's part of the files that a command was given. Whatever is wrong with them is thrown on every rank.</summary>
internal sealed class RankInputs<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Settings settings;
    private readonly InputKind kind;

    public RankInputs(MpiJob job, Settings settings, CancellationToken cancellationToken)
    {
        this.settings = settings;
        BlockSource source = BlockSource.Inspect(job, settings.Input, settings.Read, cancellationToken);
        kind = source.Format == FileFormat.EdgeList ? InputKind.Edges : InputKind.Matrix;
        UsageRules.CheckKind(settings, kind);
        if (kind == InputKind.Matrix && source.Rows == source.Columns)
            RequireRank(source.Rows);
        try
        {
            X = DistributedMatrix.Read<T>(job, settings.Input, settings.Read, kind == InputKind.Edges ? null : settings.Graph.Symmetrize, cancellationToken);
        }
        catch (MatrixEntryException error)
        {
            // An edge list is symmetric and finite as read, so these rows go by number.
            throw Restate(error, settings.InputName, row => row + source.IndexBase, "");
        }

        RequireRank(X.Size);
        ReadResult? outline = settings.TruthPath is null ? null : RootCopies.Outline(X);
        job.OnRoot(() => Truth = outline is null ? null : Inputs.ReadTruth(settings, outline, cancellationToken));
        Start = settings.StartPath is { } path ? ReadStart(job, path, cancellationToken) : null;
        Facts = new(source.Format, kind, X.Size, X.Size, X.CountNonzeros())
        {
            KindReason = settings.Read.Kind is not null ? null : kind == InputKind.Edges ? "its lines join two ids" : "it is square",
            Doubts = [.. X.Source!.Warnings, .. Truth?.Warnings ?? []],
            Notes = [.. X.Notes, .. Truth?.Notes ?? []],
        };
    }

    /// <summary>The matrix as read.</summary>
    public DistributedMatrix<T> X { get; }

    public RowMajorMatrix<T>? Start { get; }

    /// <summary>On rank 0 only.</summary>
    public KnownLabels? Truth { get; private set; }

    public InputFacts Facts { get; }

    /// <summary>Runs a call on the matrix, and names any entry that it refuses as the file does.</summary>
    public TResult InTermsOfFile<TResult>(Func<TResult> call)
    {
        try
        {
            return call();
        }
        catch (MatrixEntryException error)
        {
            throw Restate(error, settings.InputName, X.IdOf, GraphBuilder.NegativeWeightAdvice);
        }
    }

    private static ToolException Restate(MatrixEntryException error, string file, Func<int, long> id, string negativeAdvice)
    {
        string Name(int row) => id(row).ToString(CultureInfo.InvariantCulture);
        return Failures.Restate(error, file, Name, Name, negativeAdvice);
    }

    private void RequireRank(int vertices)
    {
        if (vertices == 0)
            throw new ToolException($"{settings.InputName}: the matrix is empty.");
        if (settings.Rank > vertices)
            throw new ToolException($"-k is {settings.Rank}, and must be from 1 to {vertices}, the number of vertices.");
    }

    private RowMajorMatrix<T> ReadStart(MpiJob job, string path, CancellationToken cancellationToken)
    {
        if (!job.FromRoot(Path.Exists(path)))
            throw new ToolException($"--init is '{path}', which is not auto, spectral, random or an existing file.");
        RowMajorMatrix<T> start = X.ReadFactor(path, cancellationToken);
        return start.Columns == (settings.Rank ?? start.Columns) ? start
            : throw new ToolException($"{path}: the start has {Words.Count(start.Columns, "column")}, and --init needs one for each cluster: -k is {settings.Rank}.");
    }
}
