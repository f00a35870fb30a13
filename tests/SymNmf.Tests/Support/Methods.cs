namespace SymNmf.Tests.Support;

internal static class Methods
{
    /// <summary>Every pair of update rule and sketch that the maths allows, and that suits a large matrix.</summary>
    public static TheoryData<UpdateRule, SketchMethod> All =>
        new(Pairs.Where(pair => pair.Update != UpdateRule.Newton));

    public static IEnumerable<(UpdateRule Update, SketchMethod Sketch)> Pairs =>
        from update in Enum.GetValues<UpdateRule>()
        from sketch in Enum.GetValues<SketchMethod>()
        where update is not (UpdateRule.Pgncg or UpdateRule.Newton)
            || sketch is not (SketchMethod.Lvs or SketchMethod.Compressed)
        select (update, sketch);

    public static SymNmfOptions Of(UpdateRule update, SketchMethod sketch) => new() { Update = update, Sketch = sketch, Backend = BackendKind.Managed };
}
