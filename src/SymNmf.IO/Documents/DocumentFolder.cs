using System.IO.Enumeration;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Documents;

/// <summary>Reads each text file in and under a folder as one document, named by its path, in ordinal order.</summary>
internal static class DocumentFolder
{
    private const string TruthWord = "folder";

    /// <summary>A folder of matrices or tables is not taken for text unless that is asked for.</summary>
    public static ReadResult<T>? TryRead<T>(ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOptions options = context.Options;
        if (options.Kind is not (null or InputKind.Text))
            return null;
        List<(string Name, long Length)> files = List(context);
        if (options.Kind is null && 2 * files.Count(file => IsData(file.Name)) >= files.Count)
            return null;
        DocumentReader.CheckOptions(context);
        if ((options.TextColumn ?? options.IdColumn) is not null || options.HasHeader is not null
            || options.Separator is not null || options.TruthColumn is not (null or TruthWord))
        {
            throw context.Error(
                $"a folder has no columns. Only --truth-column {TruthWord} has a meaning: each subfolder is a class.");
        }

        // Beside .txt files, the others are labels, lists and notes.
        bool isMostlyTxt = 2 * files.Count(file => Extension(file.Name) == ".TXT") > files.Count;
        List<string> names = [], skipped = [];
        ReadResult<T> result = DocumentReader.Count<T>(FileFormat.TextFolder, Texts(), context);
        if (skipped.Count > 0)
        {
            context.Notes.Add($"{Plural.Of(skipped.Count, "file was", "files were")} skipped as not "
                + $"{(isMostlyTxt ? "being .txt files of text" : "holding text")}, "
                + $"such as {ReadContext.Show(skipped[0])}.");
        }

        result.RowNames = names;
        if (options.TruthColumn is not null)
            result.Truth = new([.. names.Select(name => name[..Math.Max(0, name.LastIndexOf('/'))])], [], []);
        return result;

        IEnumerable<string> Texts()
        {
            foreach ((string name, long length) in files)
            {
                // A pipe or a device has no length, and opening it might never return.
                string? text = isMostlyTxt && Extension(name) != ".TXT" ? null : length == 0 ? "" : Read(name, context);
                context.ReserveText(name.Length);
                (text is null ? skipped : names).Add(name);
                if (text is not null)
                    yield return text;
            }
        }
    }

    private static string Extension(string name) => ReadContext.For<double>(name, null, default).Extension;

    private static bool IsData(string name) => Extension(name)
        is ".MTX" or ".NPY" or ".NPZ" or ".MAT" or ".CSV" or ".TSV" or ".PARQUET" or ".H5AD" or ".GRAPHML" or ".GML";

    /// <summary>
    /// Hidden entries are left out, and links to folders, which might lead in a circle, are not followed.
    /// </summary>
    private static List<(string Name, long Length)> List(ReadContext context)
    {
        try
        {
            var options = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
            var paths =
                new FileSystemEnumerable<string>(context.Name, static (ref entry) => entry.ToFullPath(), options)
                {
                    ShouldIncludePredicate = static (ref entry) => !entry.IsDirectory,
                    ShouldRecursePredicate =
                        static (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
                };
            return [.. paths.Select(Describe).OrderBy(file => file.Name, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw context.Error($"the folder cannot be read. {error.Message}", error);
        }

        (string Name, long Length) Describe(string path)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var file = new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path);
            string name = Path.GetRelativePath(context.Name, path).Replace(Path.DirectorySeparatorChar, '/');
            return (name, file.Exists ? file.Length : 0);
        }
    }

    /// <summary>Null for a file that is not text. One that cannot be opened or is damaged is an error.</summary>
    private static string? Read(string name, ReadContext folder)
    {
        var context = ReadContext.For<double>(Path.Join(folder.Name, name), folder.Options, folder.Cancellation);
        using var file =
            new FileStream(context.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        Span<byte> head = stackalloc byte[512];
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        bool isWide = head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [> 0, 0, > 0, 0, ..] or [0, > 0, 0, > 0, ..];
        bool isPacked = head is [0x1F, 0x8B, ..] && !IsData(name);
        if ((head.Contains((byte)0) && !isWide && !isPacked) || head.StartsWith("%PDF-"u8))
            return null;

        file.Position = 0;
        using var source = new InputSource(file, ownsStream: false, context);
        Stream text = TextEncoding.Open(source);
        using var content = new MemoryStream();
        Span<byte> buffer = stackalloc byte[1 << 14];
        for (int count; (count = text.Read(buffer)) > 0; content.Write(buffer[..count]))
        {
            context.Reserve(4.0 * count);
            if (content.Length > context.Options.MaxLineBytes)
            {
                throw context.Error(
                    $"the document is longer than the limit of {context.Options.MaxLineBytes} bytes. Split it.");
            }
        }

        return DocumentReader.Decode(content.GetBuffer().AsSpan(0, (int)content.Length), folder);
    }
}
