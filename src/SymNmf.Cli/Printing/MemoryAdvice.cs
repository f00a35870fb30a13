using SymNmf.Cli.Parsing;
using SymNmf.Factorization;
using SymNmf.Runtime;

namespace SymNmf.Cli.Printing;

/// <summary>The ways to need less memory that the user has not yet taken.</summary>
internal static class MemoryAdvice
{
    public static string For(Settings? settings)
    {
        List<string> ways = settings is { IsSinglePrecision: true } ? [] : ["--precision single"];
        if (settings is not null && (settings.Verb & Verb.Solving) != 0)
        {
            SymNmfOptions solver = settings.Solver;
            bool isTextbook = solver.Update != UpdateRule.Auto && solver.Sketch != SketchMethod.Auto;
            if (settings.Rank != 1)
                ways.Add("a lower -k");
            if (settings.Verb != Verb.Nmf && settings.StartPath is null && (solver.Start == StartMethod.Spectral || (solver.Start == StartMethod.Auto && !isTextbook)))
                ways.Add("--init random");
            if (solver.Sketch != SketchMethod.None)
                ways.Add("--sketch none");
            if (solver.Sketch is SketchMethod.Lai or SketchMethod.Compressed && solver.Oversampling != 0)
                ways.Add("a lower --oversample");
            if (RuleTraits.Of(solver.Update).HasOneFactor)
                ways.Add("--update hals");
        }

        return ways.Count == 0 ? "No option makes it need less." : $"It needs less with {string.Join(", or ", ways)}.";
    }

    /// <summary>For a step outside the dense solve, which the method and k do not make smaller.</summary>
    public static string ForAnyStep(Settings? settings) =>
        settings is { IsSinglePrecision: true }
            ? "No option makes it need less."
            : "It needs less with --precision single.";

    /// <summary>For memory that the collector refused, which says neither how much nor for what.</summary>
    public static string ForExhaustion(Settings? settings) =>
        settings?.Solver.MemoryLimit is { } limit && limit < MemoryLimit.Bytes
            ? $"The work needs more than {MemoryLimit.Format(limit)}.{AboutLimit(settings)}"
            : $"The process ran out of memory. {For(settings)}";

    public static string AboutLimit(Settings? settings) => settings?.Solver.MemoryLimit < MemoryLimit.Bytes
        ? " The limit comes from --memory-limit, which you can raise."
        : " The limit is all that this process may use, so --memory-limit cannot raise it.";
}
