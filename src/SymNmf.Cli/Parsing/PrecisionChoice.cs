using SymNmf.IO.NumPy;

namespace SymNmf.Cli.Parsing;

/// <summary>The precision when <c>--precision</c> is not given.</summary>
internal static class PrecisionChoice
{
    private const long ManyEntries = 1 << 25;

    /// <summary>
    /// Large embeddings stay in the precision of their file, which is then mapped. Doubles would take two to eight
    /// times its size for no more digits. A factor that is written out or read in is always double.
    /// </summary>
    public static bool IsSingle(Settings settings) =>
        settings is
        {
            Verb: Verb.Cluster, Read.Kind: null or InputKind.Points, Beyond.IsDistributed: false,
            FactorPath: null, CheckpointPath: null, StartPath: null, Input: not Settings.StandardStream,
        }
        && NpyRows.IsLargeTableOfFloats(settings.Input, ManyEntries);
}
