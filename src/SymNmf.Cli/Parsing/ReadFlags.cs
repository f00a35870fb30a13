namespace SymNmf.Cli.Parsing;

/// <summary>The options that say how to read the input. They are promised like all <see cref="Flags"/>.</summary>
internal static class ReadFlags
{
    public static readonly Flag As = new(
        "--as", "auto|matrix|edges|points|counts", Verb.Reading, "What the input holds.");

    public static readonly Flag Variable = new(
        "--variable", "NAME", Verb.Reading, "The variable of a .mat or .npz file, such as fea or Problem.A.");

    /// <summary>In the order of the help.</summary>
    public static readonly IReadOnlyList<Flag> All = new[] { As, Variable };

    public static ReadOptions Read(Arguments given) =>
        new() { Kind = SettingsReader.Word<InputKind>(given.Choice(As)), Variable = given.Text(Variable) };
}
