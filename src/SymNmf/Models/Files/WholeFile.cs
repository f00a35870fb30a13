namespace SymNmf.Models;

/// <summary>Writes beside a file and then renames, so that a failure leaves the old content.</summary>
internal static class WholeFile
{
    public static void Write(string path, Action<Stream> write)
    {
        var target = new FileInfo(path);
        bool isLink = target.LinkTarget is not null;
        if (isLink)
            target = new(target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);

        // Devices and pipes have no length, and must not be replaced. An empty file has nothing to lose.
        if (target.Exists ? target.Length == 0 : isLink)
        {
            using var direct = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            write(direct);
            return;
        }

        if (target.Directory is not { Exists: true } folder)
            throw new DirectoryNotFoundException($"The folder of '{path}' does not exist.");
        string draft = Path.Combine(folder.FullName, $".{Path.GetRandomFileName()}");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(draft, target.UnixFileMode);
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
