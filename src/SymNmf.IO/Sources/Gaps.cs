namespace SymNmf.IO.Sources;

/// <summary>The missing values of a dense matrix, which stand in it as NaN until they are refused or mended.</summary>
internal sealed class Gaps
{
    public long Count { get; private set; }

    /// <summary>The line of the first, or 0 outside text, and a clause about it.</summary>
    public (long Line, string Clause) First { get; set; }

    /// <summary>Counts one, and returns whether it is the first.</summary>
    public bool Add() => Count++ == 0;

    public MatrixFileException Refusal(ReadContext context, bool canMend)
    {
        string way = canMend
            ? "Add --missing drop to leave out their rows, or --missing mean or --missing zero to fill them in."
            : "Fill them in or remove their rows.";
        string problem = $"{First.Clause}. In all, {Plural.Of(Count, "value is", "values are")} missing. {way}";
        return First.Line > 0 ? context.Error(First.Line, problem) : context.Error(problem);
    }
}
