using SymNmf.Cli.Parsing;

namespace SymNmf.Cli.Running;

/// <summary>Decides whether a run measures its stability, which can cost more than the solve did.</summary>
internal static class StabilityMeasure
{
    /// <summary>Null if it was not measured. If the user would expect it, a note then says why.</summary>
    public static ClusterStability? Take<T>(
        ClusterResult<T> result, Settings settings, List<string> notes, CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        bool? asked = settings.Beyond.MeasuresStability;
        if (settings.Verb != Verb.Cluster || !(asked ?? (settings.ReportPath is not null || result.IsStabilityCheap)))
            return null;
        bool isStopped = result.Summary.StopReason is StopReason.Cancelled or StopReason.TimeLimit;
        try
        {
            ClusterStability? stability = isStopped ? null : result.MeasureStability(token);
            if (stability is null && asked == true)
            {
                notes.Add("The stability was not measured, because "
                    + (isStopped ? "the work was stopped first." : "it needs clusters in a graph that is stored."));
            }

            return stability;
        }
        catch (OutOfMemoryException) when (asked is null)
        {
            notes.Add("The stability was not measured, because memory ran short.");
            return null;
        }
    }
}
