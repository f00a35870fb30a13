namespace SymNmf.Cli.Printing;

/// <summary>What was read, with notes on what was skipped, merged or assumed.</summary>
internal sealed record InputFacts(FileFormat Format, InputKind Kind, int Rows, int Columns, long Nonzeros)
{
    public string? Variable { get; init; }

    /// <summary>Null unless the kind was guessed.</summary>
    public string? KindReason { get; init; }

    public bool IsKindAmbiguous { get; init; }

    public IReadOnlyList<ReadWarning> Doubts { get; init; } = [];

    /// <summary>Without the doubts, which the library lists among its notes too.</summary>
    public IReadOnlyList<string> Notes
    {
        get => Doubts.Count == 0 ? field : [.. field.Where(note => !Doubts.Any(doubt => doubt.Message == note))];
        init;
    } = [];

    public static InputFacts Of<T>(ReadResult<T> input) where T : unmanaged, IFloatingPointIeee754<T> =>
        new(input.Format, input.Kind, input.Matrix.Rows, input.Matrix.Columns, input.Matrix.CountNonzeros())
        {
            Variable = input.Variable,
            KindReason = input.KindReason,
            IsKindAmbiguous = input.IsKindAmbiguous,
            Notes = input.Notes,
            Doubts = input.Warnings,
        };

    /// <summary>The doubts about the reading. The kind is no doubt to a command that takes any matrix.</summary>
    public List<Warning> Warnings(bool kindMatters = true)
    {
        List<Warning> warnings = IsKindAmbiguous && kindMatters
            ? [new("ambiguousKind", $"The input was taken for {Words.Of(Kind)}, but {KindReason}.")]
            : [];
        foreach (ReadWarning doubt in Doubts)
        {
            if (kindMatters || doubt.Code != ReadWarning.Distances)
                warnings.Add(new(doubt.Code, doubt.Message));
        }

        return warnings;
    }
}
