using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace SymNmf.Factorization;

/// <summary>Publishes solves to the meter and the activity source named "SymNmf". It allocates nothing while nobody listens.</summary>
internal static class SolveTelemetry
{
    public const string Name = "SymNmf";

    // Short-lived programs switch metrics off to save their start-up time, and then the instruments are never made.
    private static readonly bool IsSupported = !AppContext.TryGetSwitch("System.Diagnostics.Metrics.Meter.IsSupported", out bool isOn) || isOn;

    /// <summary>
    /// Whether this thread's solves are made up. They are published only while nobody listens, which compiles the code.
    /// </summary>
    [field: ThreadStatic]
    public static bool IsMuted { get; set; }

    public static Scope Begin() => IsSupported ? Instruments.Start() : default;

    /// <summary>A solve that ends without being completed counts as an error.</summary>
    public struct Scope(object? activity, long began)
    {
        private StopReason? reason;

        public void Complete(in SolveSummary summary, int vertices, int rank)
        {
            reason = summary.StopReason;
            if (activity is not null)
                Instruments.Describe(activity, summary, vertices, rank);
        }

        public readonly void End()
        {
            if (IsSupported)
                Instruments.Stop(activity, reason, Stopwatch.GetElapsedTime(began));
        }
    }

    private static class Instruments
    {
        private static readonly ActivitySource Source = new(Name);
        private static readonly Meter Meter = new(Name);
        private static readonly Counter<long> Solves = Meter.CreateCounter<long>("symnmf.solves", "{solve}", "The solves that have ended.");
        private static readonly Histogram<double> Durations = Meter.CreateHistogram<double>("symnmf.solve.duration", "s", "How long each solve took.");

        public static Scope Start() => new(
            IsMuted && Source.HasListeners() ? null : Source.StartActivity("symnmf.solve"), Stopwatch.GetTimestamp());

        public static void Describe(object activity, in SolveSummary summary, int vertices, int rank) => ((Activity)activity)
            .SetTag("symnmf.vertices", vertices).SetTag("symnmf.rank", rank).SetTag("symnmf.iterations", summary.Iterations).SetTag("symnmf.residual", summary.Residual);

        public static void Stop(object? started, StopReason? reason, TimeSpan elapsed)
        {
            var outcome = new KeyValuePair<string, object?>("symnmf.outcome", reason switch
            {
                StopReason.Converged => "converged",
                StopReason.IterationLimit => "iteration_limit",
                StopReason.TimeLimit => "time_limit",
                StopReason.Cancelled => "cancelled",
                _ => "error",
            });
            if (IsMuted && (Solves.Enabled || Durations.Enabled))
                return;
            Solves.Add(1, outcome);
            Durations.Record(elapsed.TotalSeconds, outcome);
            if (started is Activity activity)
                activity.SetTag(outcome.Key, outcome.Value).SetStatus(reason is null ? ActivityStatusCode.Error : ActivityStatusCode.Unset).Dispose();
        }
    }
}
