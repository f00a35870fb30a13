using System.Runtime.InteropServices;

namespace SymNmf.Interop.Tests;

public sealed class MpiTests
{
    [Theory]
    [InlineData(MpiLauncher.OpenMpi, 1, "OpenMpi")]
    [InlineData(MpiLauncher.OpenMpi, 2, "OpenMpi")]
    [InlineData(MpiLauncher.OpenMpi, 3, "OpenMpi")]
    [InlineData(MpiLauncher.Mpich, 1, "Mpich")]
    [InlineData(MpiLauncher.Mpich, 2, "Mpich")]
    [InlineData(MpiLauncher.Mpich, 3, "Mpich")]
    public void Every_call_works_on_the_library_of_the_launcher(string launcher, int ranks, string kind)
    {
        string[] lines = ChildProcess.Run(MpiLauncher.Job(launcher, ranks, ChildProcess.Dotnet, Libraries.Probe, "check")).Succeed().Trim().Split('\n', StringSplitOptions.TrimEntries);
        Assert.Equal(Enumerable.Range(0, ranks).Select(rank => $"rank {rank} of {ranks} passed on {kind}"), lines.Order());
    }

    [Theory]
    [InlineData(MpiLauncher.OpenMpi)]
    [InlineData(MpiLauncher.Mpich)]
    public void Abort_ends_a_rank_that_is_waiting(string launcher)
    {
        var job = ChildProcess.Run(MpiLauncher.Job(launcher, 2, ChildProcess.Dotnet, Libraries.Probe, "abort"));
        Assert.Equal(7, job.ExitCode);
        Assert.DoesNotContain("passed", job.Output);
    }

    [Fact]
    public void An_override_that_does_not_suit_the_launcher_is_refused()
    {
        var job = MpiLauncher.Job(MpiLauncher.Mpich, 1, ChildProcess.Dotnet, Libraries.Probe, "check");
        Prerequisite.Program(MpiLauncher.OpenMpi, "openmpi-bin");
        job.Environment[MpiLibrary.Variable] = Find("OMPI_COMM_WORLD_SIZE", "1").Path;
        Assert.Contains("it has the OpenMpi interface, but the launcher belongs to Mpich", ChildProcess.Run(job).Error);
    }

    [Fact]
    public void An_override_that_is_not_MPI_is_refused() =>
        Assert.Contains("not an MPI 3 library", Assert.Throws<NativeLibraryNotFoundException>(() => Find(MpiLibrary.Variable, Libraries.Build())).Message);

    [Theory]
    [InlineData("PMI_RANK", "libmpi.so.12", true)]
    [InlineData("PMIX_RANK", "libmpi.so.40", true)]
    [InlineData("MPI_LOCALNRANKS", "libmpi.so.12", false)]
    [InlineData("OMPI_COMM_WORLD_SIZE", "libmpi.so.40", false)]
    public void A_scheduler_sets_a_preference_and_a_launcher_a_requirement(string variable, string first, bool triesBoth)
    {
        string[] names = MpiLaunch.Read(Host(variable, "2")).FileNames(HostSystem.Linux);
        Assert.Equal(first, names[0]);
        Assert.Equal(triesBoth, names.Contains("libmpi.so.12") && names.Contains("libmpi.so.40"));
    }

    [Theory]
    [InlineData("mpicc.openmpi", "libopenmpi-dev")]
    [InlineData("mpicc.mpich", "libmpich-dev")]
    public unsafe void The_constants_are_those_of_the_header(string compiler, string package)
    {
        string path = Path.Join(Scratch.NewFolder(), "libconstants.so");
        string wrapper = Prerequisite.Program(compiler, package);

        // The wrapper comes with the runtime, and so may be there without the header or a C compiler.
        if (ChildProcess.Run(wrapper, "-E", "-x", "c", "-include", "mpi.h", "/dev/null").ExitCode != 0)
            Prerequisite.Missing($"{compiler} cannot read mpi.h; install {package} and gcc.");

        // Only Open MPI's constants need its library. MPICH's is left out, as its transport takes over signal handlers on loading.
        string source = Libraries.Source("mpi_constants.c");
        ChildProcess.Run(wrapper, "-shared", "-fPIC", "-Wl,--as-needed", "-o", path, source).Succeed();
        nint* header = stackalloc nint[13];
        ((delegate* unmanaged<nint*, void>)NativeLibrary.GetExport(NativeLibrary.Load(path), "constants"))(header);

        var ours = compiler == "mpicc.mpich" ? MpiConstants.Mpich : Find("OMPI_COMM_WORLD_SIZE", "1").Constants;
        Assert.Equal(new MpiConstants(header[0], header[1], header[2], header[3], header[4], header[5], header[6], header[7]), ours);
        Assert.Equal(MpiConstants.ThreadFunneled, header[8]);
        Assert.InRange(header[9], 1, MpiConstants.StatusBytes);
        Assert.InRange(header[10], 1, MpiConstants.ErrorBytes);
        Assert.InRange(header[11], 1, MpiConstants.VersionBytes);
        Assert.InRange(header[12], 1, nint.Size);
    }

    private static SearchHost Host(string variable, string value) => new(HostSystem.Linux, [], name => name == variable ? value : null);

    private static MpiLibrary Find(string variable, string value) => MpiLibrary.Find(Host(variable, value));
}
