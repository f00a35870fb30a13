using System.Runtime.CompilerServices;
using System.Text;

namespace SymNmf.Exports;

/// <summary>Pointers from the caller, and memory that it may read.</summary>
internal static unsafe class Native
{
    public static T* Require<T>(T* pointer, string name) where T : unmanaged =>
        pointer is not null ? pointer : throw new ArgumentException($"The pointer to the {name} is NULL.");

    /// <summary>Makes sure that an output is NULL if the call goes on to fail.</summary>
    public static void Clear<T>(T** output) where T : unmanaged => *Require((nint*)output, "output") = 0;

    public static BorrowedMemory<T> View<T>(void* address, long length, string name) where T : unmanaged =>
        length == 0 ? default : new((nint)Require((T*)address, name), length, owner: null);

    public static string Text(byte* text, string name) => Marshal.PtrToStringUTF8((nint)Require(text, name))!;

    public static T[] Pinned<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        T[] copy = GC.AllocateUninitializedArray<T>(values.Length, pinned: true);
        values.CopyTo(copy);
        return copy;
    }

    /// <summary>Only for memory that cannot move: a literal, or a pinned array.</summary>
    public static T* AddressOf<T>(ReadOnlySpan<T> values) where T : unmanaged =>
        (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values));

    public static byte* Constant(string text) => (byte*)Marshal.StringToCoTaskMemUTF8(text);

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text + '\0');
}
