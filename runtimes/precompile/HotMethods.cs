using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace SymNmf.Precompile;

/// <summary>The ReadyToRun compiler skips every method that asks for aggressive optimisation.</summary>
internal static class HotMethods
{
    // A row of the MethodDef table starts with a 4-byte address, and then has these flags (ECMA-335, II.22.26).
    private const int FlagsOffset = 4;

    /// <summary>The library's file, with that request taken from the methods that are marked as precompiled.</summary>
    public static byte[] Release(Assembly library)
    {
        Type marker = library.GetType("SymNmf.Runtime.PrecompiledAttribute", throwOnError: true)!;
        byte[] image = File.ReadAllBytes(library.Location);
        using var reader = new PEReader(File.OpenRead(library.Location));
        MetadataReader metadata = reader.GetMetadataReader();
        int table = reader.PEHeaders.MetadataStartOffset + metadata.GetTableMetadataOffset(TableIndex.MethodDef);
        foreach (MethodDefinitionHandle handle in metadata.MethodDefinitions)
        {
            MethodBase method = library.ManifestModule.ResolveMethod(MetadataTokens.GetToken(handle))!;
            if (!method.IsDefined(marker, false) && method.DeclaringType?.IsDefined(marker, false) != true)
                continue;
            int row = (MetadataTokens.GetRowNumber(handle) - 1) * metadata.GetTableRowSize(TableIndex.MethodDef);
            var flags = method.MethodImplementationFlags & ~MethodImplAttributes.AggressiveOptimization;
            BinaryPrimitives.WriteUInt16LittleEndian(image.AsSpan(table + row + FlagsOffset), (ushort)flags);
        }

        return image;
    }
}
