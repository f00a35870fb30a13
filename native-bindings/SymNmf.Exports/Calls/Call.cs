using System.Runtime.CompilerServices;

namespace SymNmf.Exports;

/// <summary>One call's options in the library's terms, with its progress function and its cancellation.</summary>
internal sealed unsafe class Call : IDisposable
{
    private static readonly SymNmfOptions Defaults = new();

    private readonly Options given;
    private readonly CancellationTokenSource cancellation = new();
    private readonly FlagWatcher? watcher;

    // A result or a model remembers its options, and must not call the caller's function once this call is over.
    private bool isOver;

    public Call(Options* options)
    {
        given = Options.Read(options);
        if (given.Cancel is not null)
            watcher = new(given.Cancel, cancellation);
    }

    public CancellationToken Token => cancellation.Token;

    public ref readonly Options Given => ref given;

    public Symmetrization? Symmetrize => Choice<Symmetrization>(given.Symmetrize, "symmetrize");

    public ComputeOptions Compute => new()
    {
        Seed = given.Seed,
        Threads = Number(given.Threads),
        Backend = Choice<BackendKind>(given.Backend, "backend") ?? default,
        MemoryLimit = Number(given.MemoryLimit),
    };

    public SymNmfOptions Solver => new()
    {
        Seed = given.Seed,
        Threads = Number(given.Threads),
        Backend = Choice<BackendKind>(given.Backend, "backend") ?? default,
        MemoryLimit = Number(given.MemoryLimit),
        Update = Choice<UpdateRule>(given.Update, "update") ?? default,
        Sketch = Choice<SketchMethod>(given.Sketch, "sketch") ?? default,
        Refine = Switch(given.Refine, "refine") ?? Defaults.Refine,
        Start = Choice<StartMethod>(given.Init, "init") ?? default,
        Stop = Choice<StopRule>(given.Stop, "stop") ?? default,
        Tolerance = Number(given.Tolerance) ?? Defaults.Tolerance,
        MaxIterations = Number(given.MaxIterations) ?? Defaults.MaxIterations,
        TimeLimit = Duration(Number(given.TimeLimit)),
        Restarts = Number(given.Restarts) ?? Defaults.Restarts,
        Alpha = Number(given.Alpha),
        Oversampling = Number(given.Oversampling),
        PowerIterations = Number(given.PowerIterations),
        Samples = Number(given.Samples),
        Tau = Number(given.Tau),
        Progress = given.Progress is null ? null : ReportIteration,
    };

    public static T? Number<T>(T value) where T : struct, ISignedNumber<T> => value == T.NegativeOne ? null : value;

    public static TEnum? Choice<TEnum>(int value, string name) where TEnum : struct, Enum =>
        value == Options.Auto ? null
        : Enum.IsDefined(Unsafe.BitCast<int, TEnum>(value)) ? Unsafe.BitCast<int, TEnum>(value)
        : throw new ArgumentException($"'{name}' is {value}, which is none of its values.");

    public ClusterOptions Clustering(int items) => new()
    {
        Solver = Solver,
        MaxClusters = Number(given.MaxClusters),
        StartLabels = given.StartLabels is null ? null : new ReadOnlySpan<int>(given.StartLabels, items).ToArray(),
        Normalize = Switch(given.Normalize, "normalize"),
        Regularization = Number(given.Regularization),
        Similarity = Choice<Similarity>(given.Similarity, "similarity") ?? default,
        Neighbors = Number(given.Neighbors),
        Search = Choice<NeighborSearch>(given.Search, "search"),
        Standardize = Switch(given.Standardize, "standardize"),
        MinDocuments = Number(given.MinDocuments),
        MaxDocumentFraction = Number(given.MaxDocumentFraction),
        SearchProgress = given.Progress is null ? null : share => Report(new() { Stage = Stage.Search, Share = share }),
    };

    public FeatureOptions Features => new()
    {
        Kind = Choice<FeatureKind>(given.FeatureKind, "feature_kind") ?? default,
        Method = Choice<FeatureMethod>(given.FeatureMethod, "feature_method") ?? default,
        Weight = Number(given.FeatureWeight),
    };

    public void Dispose()
    {
        isOver = true;
        watcher?.Stop();
        cancellation.Dispose();
    }

    private static bool? Switch(int value, string name) => value switch
    {
        Options.Auto => null,
        0 or 1 => value == 1,
        _ => throw new ArgumentException($"'{name}' is {value}, and must be 0, 1 or SYMNMF_AUTO."),
    };

    private static TimeSpan? Duration(double? seconds) => seconds switch
    {
        null or > 1e9 => null,
        >= 0 => TimeSpan.FromSeconds(seconds.Value),
        _ => throw new ArgumentException($"The time limit is {seconds}, and must be 0 or more."),
    };

    private void ReportIteration(SolveProgress progress) => Report(new()
    {
        Stage = Stage.Iteration,
        Run = progress.Record.Run,
        Iteration = progress.Record.Iteration,
        IsSketched = progress.Record.IsSketched ? 1 : 0,
        Residual = progress.Record.Residual,
        Seconds = progress.Record.Elapsed.TotalSeconds,
    });

    private void Report(Progress progress)
    {
        progress.Size = (nuint)sizeof(Progress);
        if (!isOver && !cancellation.IsCancellationRequested && given.Progress(&progress, given.UserData) != 0)
            cancellation.Cancel();
    }
}
