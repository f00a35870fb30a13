using System.IO.Compression;
using System.Runtime.InteropServices;

namespace SymNmf.Perf.FirstCall;

/// <summary>A copy of this program, with the assemblies that a host on this platform would get from packages.</summary>
internal sealed class PackagedHost : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("symnmf-host");

    public PackagedHost()
    {
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory))
        {
            if (Path.GetExtension(file) == ".dll" || file.EndsWith("config.json", StringComparison.Ordinal))
                File.Copy(file, InCopy(file));
        }
    }

    public string Program => InCopy(typeof(PackagedHost).Assembly.Location);

    public void TakeFrom(string package)
    {
        using ZipArchive archive = ZipFile.OpenRead(package);
        ZipArchiveEntry entry = Find($"runtimes/{RuntimeInformation.RuntimeIdentifier}/lib/") ?? Find("lib/")
            ?? throw new ArgumentException($"{package} holds no library.");
        entry.ExtractToFile(InCopy(entry.Name), overwrite: true);
        Console.WriteLine($"Library: {entry.FullName} of {Path.GetFileName(package)}");

        ZipArchiveEntry? Find(string start) => archive.Entries.FirstOrDefault(
            entry => entry.FullName.StartsWith(start, StringComparison.Ordinal)
                && Path.GetExtension(entry.Name) == ".dll");
    }

    public void Dispose() => folder.Delete(recursive: true);

    private string InCopy(string file) => Path.Join(folder.FullName, Path.GetFileName(file));
}
