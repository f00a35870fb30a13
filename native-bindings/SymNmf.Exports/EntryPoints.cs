namespace SymNmf.Exports;

/// <summary>The general functions of <c>symnmf.h</c>. No exception may leave an entry point.</summary>
internal static unsafe class EntryPoints
{
#if GATED
    // The gate has the public names.
    public const string Prefix = "avx2_symnmf_";
#else
    public const string Prefix = "symnmf_";
#endif

    private static readonly byte* Version = Native.Constant(typeof(Clusterer).Assembly.GetName().Version!.ToString(3));

    [UnmanagedCallersOnly(EntryPoint = Prefix + "last_error")]
    public static byte* LastError() => Failure.Message;

    [UnmanagedCallersOnly(EntryPoint = Prefix + "free")]
    public static void Free(void* memory) => NativeMemory.Free(memory);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "about")]
    public static Status About(byte** version, int* vectorBits)
    {
        try
        {
            if (version is not null)
                *version = Version;
            if (vectorBits is not null)
                *vectorBits = SimdSupport.VectorBits;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "options_init")]
    public static Status InitOptions(Options* options, nuint size)
    {
        try
        {
            new Options { Size = size }.Write(Native.Require(options, "options"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "options_set")]
    public static Status SetOption(Options* options, byte* name, byte* value)
    {
        try
        {
            Options changed = Options.Read(Native.Require(options, "options"));
            OptionText.Set(ref changed, Native.Text(name, "name"), Native.Text(value, "value"));
            changed.Write(options);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error);
        }
    }
}
