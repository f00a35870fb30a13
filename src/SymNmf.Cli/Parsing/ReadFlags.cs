namespace SymNmf.Cli.Parsing;

/// <summary>The options that say how to read the input. They are promised like all <see cref="Flags"/>.</summary>
internal static class ReadFlags
{
    public static readonly Flag As = new(
        "--as", "auto|matrix|edges|points|counts|distances|bipartite|neighbors|text", Verb.Reading,
        "What the input holds.");

    public static readonly Flag Variable = new(
        "--variable", "NAME", Verb.Reading, "The variable of a .mat, .npz or .h5ad file, such as fea or obsm/X_pca.");

    public static readonly Flag Columns = new(
        "--columns", "LIST", Verb.Reading, "The columns to use, by name or by number from 1, as in x,y or 2-5.");

    public static readonly Flag Column = new(
        "--column", "COLUMN", Verb.Reading, "The column that holds raw text, one document a row.");

    public static readonly Flag SkipColumns = new("--skip-columns", "LIST", Verb.Reading, "The columns to leave out.");

    public static readonly Flag IdColumn = new(
        "--id-column", "COLUMN", Verb.Reading, "The column that names the rows.");

    public static readonly Flag Source = new("--source", "COLUMN", Verb.Reading, "The first end of each edge.");

    public static readonly Flag Target = new("--target", "COLUMN", Verb.Reading, "The second end of each edge.");

    public static readonly Flag Weight = new("--weight", "COLUMN|none", Verb.Reading, "The weight of each edge.");

    public static readonly Flag TruthColumn = new(
        "--truth-column", "COLUMN", Verb.Reading, "The column of the input with known labels, to score against.");

    public static readonly Flag Header = new(
        "--header", "auto|yes|no", Verb.Reading, "Whether the first row names the columns.");

    public static readonly Flag Separator = new(
        "--separator", "CHARACTER", Verb.Reading, "What stands between fields: one character, tab or space.");

    public static readonly Flag Transpose = new(
        "--transpose", null, Verb.Reading, "Exchange rows and columns, to cluster the columns.");

    public static readonly Flag Missing = new(
        "--missing", "auto|drop|mean|zero|keep", Verb.Reading,
            "What to do about missing values. keep takes NA for an id.");

    /// <summary>In the order of the help.</summary>
    public static readonly IReadOnlyList<Flag> All = new[]
    {
        As, Variable, Columns, Column, SkipColumns, IdColumn, Source, Target, Weight, TruthColumn, Header, Separator,
        Transpose, Missing,
    };

    public static ReadOptions Read(Arguments given)
    {
        if (given.Has(Source) != given.Has(Target))
            throw ToolException.Usage($"{Source} and {Target} go together. Name both ends of the edge.");
        if (given.Has(TruthColumn) && given.Has(Flags.Truth))
            throw ToolException.Usage($"{Flags.Truth} and {TruthColumn} both give the known labels. Leave one out.");
        return new()
        {
            Kind = SettingsReader.Word<InputKind>(given.Choice(As)),
            Variable = given.Text(Variable),
            Columns = given.Text(Columns)?.Split(',', StringSplitOptions.TrimEntries),
            SkipColumns = given.Text(SkipColumns)?.Split(',', StringSplitOptions.TrimEntries),
            TextColumn = given.Text(Column),
            Threads = given.Whole(Flags.Threads, 1, 4096),
            IdColumn = given.Text(IdColumn),
            SourceColumn = given.Text(Source),
            TargetColumn = given.Text(Target),
            WeightColumn = given.Text(Weight),
            TruthColumn = given.Text(TruthColumn),
            HasHeader = given.Choice(Header) switch { "yes" => true, "no" => false, _ => null },
            Separator = ReadSeparator(given.Text(Separator)),
            Transpose = given.Has(Transpose),
            Missing = SettingsReader.Word<MissingValues>(given.Choice(Missing)) ?? MissingValues.Auto,
            MemoryLimit = given.Bytes(Flags.MemoryLimit),
        };
    }

    private static char? ReadSeparator(string? text) => text switch
    {
        null or "auto" => null,
        "tab" or @"\t" => '\t',
        "space" => ' ',
        "comma" => ',',
        "semicolon" => ';',
        [('\t' or (>= ' ' and <= '~' and not '"')) and char separator] => separator,
        _ => throw ToolException.Usage($"{Separator} is '{text}', and must be one ASCII character, tab or space."),
    };
}
