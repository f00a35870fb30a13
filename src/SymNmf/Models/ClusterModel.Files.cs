using SymNmf.Models;

#pragma warning disable RS0026 // The overloads differ in their first parameter, so no call can be ambiguous.

namespace SymNmf;

public sealed partial class ClusterModel
{
    /// <summary>Reads a saved model. Nothing in the file is run, and every size is checked before it is used.</summary>
    /// <param name="path">The file.</param>
    /// <param name="memoryLimit">
    /// The most bytes that the model may take. The default is what the process may use.
    /// </param>
    /// <exception cref="InvalidDataException">The file is no model, is damaged, or is of a newer format.</exception>
    /// <exception cref="InsufficientMemoryException">The model would pass the limit.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static ClusterModel Load(string path, long? memoryLimit = null)
    {
        using FileStream stream = File.OpenRead(path);
        return Load(stream, memoryLimit);
    }

    /// <summary>The same from the rest of a stream, which is left open. It need not be able to seek.</summary>
    public static ClusterModel Load(Stream stream, long? memoryLimit = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(ModelFile.Read(stream, MemoryLimit.Of(new() { MemoryLimit = memoryLimit })));
    }

    /// <summary>Writes the model as a zip archive. An existing file is replaced only by a complete one.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path) => WholeFile.Write(path, Save);

    /// <summary>The same to a stream, which is left open. It need not be able to seek.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ModelFile.Write(stream, state);
    }
}
