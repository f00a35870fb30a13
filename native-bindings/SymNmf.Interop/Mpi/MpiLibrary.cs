namespace SymNmf.Interop;

/// <summary>A loaded MPI library whose interface is known. Loading it does not start MPI.</summary>
internal sealed unsafe record MpiLibrary(nint Handle, string Path, string Version, MpiInterface Interface, MpiConstants Constants)
{
    public const string Variable = "SYMNMF_MPI_LIBRARY";

    private const string Advice = $"Install Open MPI or MPICH, or load your cluster's MPI module, or set {Variable} to the absolute path "
        + "of the library that belongs to your launcher.";

    private static readonly string[] MpichFamily = ["MPICH", "MVAPICH", "Intel(R) MPI", "Microsoft MPI"];

    /// <summary>Finds the library that suits the launcher.</summary>
    /// <exception cref="NativeLibraryNotFoundException">There is none.</exception>
    public static MpiLibrary Find(SearchHost host)
    {
        using var signals = new SignalGuard();
        var launch = MpiLaunch.Read(host);
        var finder = new LibraryFinder<MpiLibrary>(host, launch.FileNames(host.System), "MPI_Init",
            (nint handle, string path, out string? problem) => Admit(handle, path, launch, out problem));
        var library = finder.ReadVariable(Variable) is { } named ? finder.TryNamed(Variable, named)
            : finder.TryFolders("launcher", MpiLayout.BesideLauncher(host))
                ?? finder.TrySystemLoader()
                ?? finder.TryRoot("I_MPI_ROOT", MpiLayout.InstallationFolders(host.System))
                ?? finder.TryRoot("CONDA_PREFIX", MpiLayout.InstallationFolders(host.System));
        return library ?? throw new NativeLibraryNotFoundException("MPI library", finder.Attempts, Advice);
    }

    public void Check(string routine, int code)
    {
        if (code == 0)
            return;
        byte* text = stackalloc byte[MpiConstants.ErrorBytes];
        int length = 0;
        string meaning = MpiImports.MPI_Error_string(code, text, &length) == 0 ? Marshal.PtrToStringUTF8((nint)text, length) : "unknown error";
        throw new NativeCallException(routine, code, meaning.ReplaceLineEndings(" "), Path);
    }

    private static MpiLibrary? Admit(nint handle, string path, MpiLaunch launch, out string? problem)
    {
        problem = "it is not an MPI 3 library: MPI_Get_library_version is not exported";
        if (!NativeLibrary.TryGetExport(handle, "MPI_Get_library_version", out nint getVersion))
            return null;

        // One of the few calls allowed before MPI starts. It goes by address since the imports can be bound only once.
        byte* text = stackalloc byte[MpiConstants.VersionBytes + 1];
        int length = 0;
        bool described = ((delegate* unmanaged<byte*, int*, int>)getVersion)(text, &length) == 0;
        string version = described ? Marshal.PtrToStringUTF8((nint)text)!.Split('\n')[0].Replace('\t', ' ').Trim() : "";

        // MPICH also builds a library for the MPI 5 standard interface, whose handles are different again.
        MpiInterface? kind = Exports.Has(handle, "ompi_mpi_comm_world") ? MpiInterface.OpenMpi
            : Array.Exists(MpichFamily, version.Contains) && !System.IO.Path.GetFileName(path).Contains("mpi_abi") ? MpiInterface.Mpich
            : null;
        problem = kind is null ? $"\"{version}\" has neither Open MPI's binary interface nor MPICH's"
            : launch.IsCertain && kind != launch.Likely ? $"it has the {kind} interface, but the launcher belongs to {launch.Likely}"
            : null;
        return problem is not null ? null
            : new(handle, path, version, kind!.Value, kind == MpiInterface.OpenMpi ? MpiConstants.OpenMpi(handle) : MpiConstants.Mpich);
    }
}
