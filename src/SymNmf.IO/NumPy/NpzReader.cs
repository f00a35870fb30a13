using System.IO.Compression;
using Microsoft.Win32.SafeHandles;
using SymNmf.IO.Binary;
using SymNmf.IO.Sources;

namespace SymNmf.IO.NumPy;

/// <summary>Lists the arrays of a .npz archive, counting the parts of a SciPy sparse matrix as one, and reads the chosen one.</summary>
internal static class NpzReader
{
    public static ReadResult<T> Read<T>(Stream stream, int? labelCount, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        List<string> names = [.. archive.Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal)).Select(entry => entry.FullName[..^4])];
        if (names.Count == 0)
        {
            throw context.Error(archive.GetEntry("xl/workbook.xml") is not null
                ? "this is an Excel workbook (xlsx), which is not read. Save the sheet as CSV UTF-8."
                : "this is a zip archive without NumPy arrays. Unpack it; if it is a workbook, save the sheet as CSV.");
        }

        if (names.Contains("format") && names.Contains("data") && context.Options.Variable is null)
        {
            Func<LargeArray<int>>? apart = null;
            if (stream is FileStream { Length: >= 1 << 22, IsAsync: false } file && Environment.ProcessorCount > 1
                && names.Contains("indices"))
            {
                nint handle = file.SafeFileHandle.DangerousGetHandle();
                apart = () => ReadIndices(handle, context);
            }

            return new(FileFormat.Npz, new ScipySparse<T>(Open, names, apart, context).Read());
        }

        List<Variable<T>> variables = [];
        foreach (string name in names)
        {
            using NpzMember member = Open(name);
            Variables.Add(variables, new(name, member.Header.Shape, member.Header.Flaw, () => Load(name)), context);
        }

        return Variables.Read(variables, FileFormat.Npz, labelCount, context);

        NpzMember Open(string name) => new(archive.GetEntry(name + ".npy") ?? throw context.Damaged($"the array {ReadContext.Show(name)} is missing"), stream.Length, context);

        RowMajorMatrix<T> Load(string name)
        {
            using NpzMember member = Open(name);
            return DenseArray.Read<T>(member.Numbers(), member.Header.Rows, member.Header.Columns, member.Header.IsFortranOrder, (0, 0), context);
        }
    }

    /// <summary>
    /// An archive serves one thread, so this opens another over the same file, with a position of its own.
    /// </summary>
    private static LargeArray<int> ReadIndices(nint handle, ReadContext context)
    {
        using var file = new FileStream(new SafeFileHandle(handle, ownsHandle: false), FileAccess.Read, bufferSize: 0);
        using var archive = new ZipArchive(file, ZipArchiveMode.Read);
        ZipArchiveEntry entry = archive.GetEntry("indices.npy") ?? throw context.Damaged("the indices are missing");
        using var member = new NpzMember(entry, file.Length, context);
        return member.Numbers().ReadIndices();
    }
}
