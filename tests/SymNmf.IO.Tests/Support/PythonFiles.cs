[assembly: AssemblyFixture(typeof(PythonFiles))]

namespace SymNmf.IO.Tests.Support;

/// <summary>The files that make_files.py writes with NumPy, SciPy and h5py, made once for all tests.</summary>
public sealed class PythonFiles : IDisposable
{
    /// <summary>What most of the files hold.</summary>
    public const string Matrix = "1 0 4 0 0 0; 0 0 0 0 2 0; 6 0 0 7 0 0; 0 3 0 0 0 5";

    private readonly Folder folder = new();
    private readonly Lazy<string> made;
    private readonly Lazy<string> exported;

    public PythonFiles()
    {
        made = new(() => OutsideProgram.Python(folder.Root, Script("make_files.py")));
        exported = new(() => OutsideProgram.DataSciencePython(folder.Root, Script("make_exports.py")));
    }

    public string this[string name]
    {
        get
        {
            _ = made.Value;
            return folder[name];
        }
    }

    /// <summary>A file that make_exports.py writes.</summary>
    public string Export(string name)
    {
        _ = exported.Value;
        return folder[name];
    }

    public void Dispose() => folder.Dispose();

    private static string Script(string name) => Path.Join(AppContext.BaseDirectory, "Support", name);
}
