namespace SymNmf.Cli.Parsing;

/// <summary>Refuses outputs that name no format, or that would overwrite an input or each other.</summary>
internal static class PathRules
{
    private const string StandardOutput = "/dev/stdout";

    public static void Check(Settings settings)
    {
        if (settings.StartPath == Settings.StandardStream || settings.TruthPath == Settings.StandardStream || settings.TermsPath == Settings.StandardStream)
            throw ToolException.Usage("Only INPUT can be - for standard input. Give --init, --truth and --terms a file.");
        if (settings.ModelPath is "" or Settings.StandardStream)
            throw ToolException.Usage("A model is a file of its own. Give it a name, such as model.zip.");
        bool writesLabels = (settings.Verb & Verb.Labelling) != 0;
        if (settings.CheckpointPath is { } checkpoint && !checkpoint.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))
            throw ToolException.Usage($"--checkpoint is '{checkpoint}', and must end in .npy.");
        if (writesLabels && Path.GetExtension(settings.OutputPath)?.ToLowerInvariant() is ".mtx" or ".npz" or ".gz")
        {
            throw ToolException.Usage(
                $"-o is '{settings.OutputPath}', but labels are written as plain CSV, .npy or .mat. "
                + "Name such a file, or use --factor FILE for the matrix H.");
        }

        if (settings.Verb == Verb.Nmf && !Path.HasExtension(settings.OutputPath))
            throw ToolException.Usage("nmf writes two files, so -o needs a name with an extension: -o topics.mtx gives topics-W.mtx and topics-H.mtx.");
        CheckMatrixFormat("-o", writesLabels ? null : settings.OutputPath);
        CheckMatrixFormat("--factor", settings.FactorPath);

        Dictionary<string, string> users = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        if (settings.PrintsJson)
            users[StandardOutput] = "--json";
        Reserve(users, "INPUT", settings.Input == Settings.StandardStream ? null : settings.Input);
        Reserve(users, "--truth", settings.TruthPath);
        Reserve(users, "--terms", settings.TermsPath);
        Reserve(users, "--features", settings.Beyond.FeaturesPath);
        Claim(users, "--memberships", settings.Beyond.MembershipsPath);
        Claim(users, "--tree", settings.Beyond.TreePath);
        Claim(users, "--levels", settings.Beyond.LevelsPath);
        Reserve(users, "MODEL", settings.Verb == Verb.Predict ? settings.ModelPath : null);
        Claim(users, "--model", settings.Verb == Verb.Cluster ? settings.ModelPath : null);
        Claim(users, "--report", settings.ReportPath);
        Claim(users, "--factor", settings.FactorPath);
        Claim(users, "--checkpoint", settings.CheckpointPath);

        // A factor may replace the start that it came from, as when resuming. Labels may not.
        if (settings.Verb == Verb.Cluster)
            Reserve(users, "--init", settings.StartPath);
        Claim(users, "-o", settings.Verb == Verb.Nmf ? settings.NmfPath('W') : settings.OutputPath);
        Claim(users, "-o", settings.Verb == Verb.Nmf ? settings.NmfPath('H') : null);
    }

    private static void CheckMatrixFormat(string flag, string? path)
    {
        try
        {
            if (path is not (null or Settings.StandardStream))
                MatrixFile.OutputFormat(path);
        }
        catch (MatrixFileException error)
        {
            throw ToolException.Usage($"{flag} {error.Message}");
        }
    }

    private static void Reserve(Dictionary<string, string> users, string user, string? path)
    {
        if (path is { Length: > 0 })
            users.TryAdd(Identity(path), user);
    }

    private static void Claim(Dictionary<string, string> users, string user, string? path)
    {
        if (path is null or "/dev/null")
            return;
        string identity = Identity(path);
        if (!users.TryAdd(identity, user))
            throw ToolException.Usage($"{users[identity]} and {user} would both use {(identity == StandardOutput ? "standard output" : path)}. Give {user} a file of its own.");
    }

    private static string Identity(string path)
    {
        if (path is Settings.StandardStream or StandardOutput)
            return StandardOutput;
        var file = new FileInfo(path);
        return file.LinkTarget is null || path.StartsWith("/dev/", StringComparison.Ordinal) ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }
}
