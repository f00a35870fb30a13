using System.Globalization;

namespace SymNmf.Interop;

/// <summary>
/// What a launcher's variables tell. A library of the wrong kind does not fail under it: each process
/// takes itself for the only rank, and all of them do the whole job.
/// </summary>
/// <param name="Likely">The interface to try first, if there is a sign of one.</param>
/// <param name="IsCertain">Whether the launcher is an MPI's own, as opposed to a scheduler that can start either.</param>
/// <param name="Size">The number of ranks started, if the launcher says.</param>
internal sealed record MpiLaunch(MpiInterface? Likely, bool IsCertain, int? Size)
{
    public static MpiLaunch Read(SearchHost host)
    {
        if (Number("OMPI_COMM_WORLD_SIZE") is { } openMpiSize)
            return new(MpiInterface.OpenMpi, true, openMpiSize);
        if (host.Variable("MPI_LOCALNRANKS") is not null)
            return new(MpiInterface.Mpich, true, Number("PMI_SIZE"));

        int? size = Number("PMI_SIZE") ?? Number("SLURM_STEP_NUM_TASKS");
        if (host.Variable("PMIX_RANK") is not null)
            return new(MpiInterface.OpenMpi, false, size);
        return new(host.Variable("PMI_RANK") is null ? null : MpiInterface.Mpich, false, size);

        int? Number(string name) => int.TryParse(host.Variable(name), CultureInfo.InvariantCulture, out int value) ? value : null;
    }

    /// <summary>The file names to try, best first. libmpi.so may be of either kind.</summary>
    public string[] FileNames(HostSystem system)
    {
        // Of the launchers for Windows, only Intel's is known for certain. Under it MS-MPI would see a single rank.
        if (system == HostSystem.Windows)
            return IsCertain ? ["impi.dll"] : ["msmpi.dll", "impi.dll"];
        bool mac = system == HostSystem.MacOS;
        string[] openMpi = [mac ? "libmpi.40.dylib" : "libmpi.so.40"];
        string[] mpich = mac ? ["libmpi.12.dylib", "libmpich.12.dylib"] : ["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12"];
        var (first, second) = Likely == MpiInterface.Mpich ? (mpich, openMpi) : (openMpi, mpich);
        return [.. first, .. IsCertain ? [] : second, mac ? "libmpi.dylib" : "libmpi.so"];
    }
}
