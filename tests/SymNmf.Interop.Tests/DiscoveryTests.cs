using System.Runtime.InteropServices;

namespace SymNmf.Interop.Tests;

public sealed class DiscoveryTests
{
    private readonly string _root = Scratch.NewFolder();
    private readonly Dictionary<string, string> _variables = [];

    [Fact]
    public void Places_are_tried_in_order()
    {
        _variables["MKLROOT"] = Path.Join(_root, "oneapi");
        _variables["CONDA_PREFIX"] = Path.Join(_root, "conda");
        _variables["LD_LIBRARY_PATH"] = Path.Join(_root, "system") + ":";
        foreach (var (source, folder, name) in new[]
        {
            ("system loader", "system", "libmkl_rt.so"),
            ("CONDA_PREFIX", "conda/lib", "libmkl_rt.so.1"),
            ("MKLROOT", "oneapi/lib/intel64", "libmkl_rt.so.2"),
            ("MKLROOT", "oneapi/lib", "libmkl_rt.so.3"),
            ("application", "app", "libmkl_rt.so.2"),
        })
        {
            string path = Libraries.Install(Path.Join(_root, folder), name);
            Assert.Equal($"{source}: {path}: loaded", Search().Attempts[^1].ToString());
        }

        _variables["SYMNMF_NATIVE_LIBRARY"] = Path.Join(_root, "conda/lib");
        Assert.Equal("SYMNMF_NATIVE_LIBRARY", Assert.Single(Search().Attempts).Source);
        Assert.NotNull(Search().Library);
        Assert.Equal(Libraries.Build(), Assert.Single(Search(Libraries.Build()).Attempts).Location);
    }

    [Fact]
    public void A_named_library_that_fails_is_not_replaced_by_another()
    {
        Libraries.Install(Path.Join(_root, "app"));
        _variables["SYMNMF_NATIVE_LIBRARY"] = Path.Join(_root, "absent.so");
        var search = Search();
        Assert.True(search.IsExplicit);
        string message = Assert.Throws<NativeLibraryNotFoundException>(search.Require).Message;
        Assert.Contains("absent.so: no such file", message);
        Assert.Contains(NativeLibrarySearch.InstallAdvice, message);
    }

    [Fact]
    public void A_rejected_library_is_recorded_and_the_search_goes_on()
    {
        Libraries.Install(Path.Join(_root, "app"), "libmkl_rt.so.3", "-DILP64");
        _variables["CONDA_PREFIX"] = _root;
        Libraries.Install(Path.Join(_root, "lib"));
        var search = Search();
        Assert.NotNull(search.Library);
        Assert.Equal(["SYMNMF_NATIVE_LIBRARY", "application", "MKLROOT", "CONDA_PREFIX"], search.Attempts.Select(attempt => attempt.Source));
        Assert.Contains("ILP64", search.Attempts[1].Problem);
    }

    [Theory]
    [InlineData("-DILP64", "ILP64")]
    [InlineData("-DILP64 -DNO_POTRF -DIDAMAX", "ILP64")]
    [InlineData("-DNO_POTRF", "integer width")]
    [InlineData("-DGEMM_ERROR=1", "wrong product")]
    [InlineData("-DSPARSE_ERROR=1", "sparse product")]
    [InlineData("-fvisibility=hidden", "not a BLAS")]
    public void The_self_test_rejects_a_faulty_library(string options, string reason)
    {
        var search = Search(Libraries.Build(options.Split(' ')));
        Assert.Null(search.Library);
        Assert.Contains(reason, Assert.Single(search.Attempts).Problem);
    }

    [Fact]
    public unsafe void Without_OpenMP_MKL_is_made_sequential_or_else_rejected_before_it_can_end_the_process()
    {
        string path = Libraries.Install(Path.Join(_root, "lib"), "libmkl_rt.so.2", "-DNEEDS_OPENMP");
        File.WriteAllText(Path.Join(_root, "lib/libmkl_intel_thread.so.2"), "");
        _variables["MKLROOT"] = _root;
        Assert.SkipWhen(NativeLibrary.TryLoad("libiomp5.so", out _), "Intel's OpenMP runtime is installed here.");
        Assert.Contains("libiomp5", Search().Attempts.First(attempt => attempt.Location == path).Problem);

        File.WriteAllText(Path.Join(_root, "lib/libmkl_sequential.so.2"), "");
        nint handle = NativeLibrary.Load(path);
        Assert.Null(SelfTest.FindProblem(handle, path, Exports.Groups(handle)));
        Assert.Equal(1, *(int*)NativeLibrary.GetExport(handle, "threading_layer"));
    }

    [Theory]
    [InlineData("PATH", "bin", "lib")]
    [InlineData("PATH", "bin", "lib64")]
    [InlineData("CONDA_PREFIX", "", "lib")]
    [InlineData("I_MPI_ROOT", "", "lib/release")]
    public void MPI_is_looked_for_where_Spack_conda_and_Intel_put_it(string variable, string suffix, string folder)
    {
        // Under the names of macOS no library loads here, so every place is tried.
        string library = Path.Join(Directory.CreateDirectory(Path.Join(_root, folder)).FullName, "libmpi.40.dylib");
        File.WriteAllText(library, "not a library");
        File.WriteAllText(Path.Join(Directory.CreateDirectory(Path.Join(_root, "bin")).FullName, "mpirun"), "");
        _variables[variable] = Path.Join(_root, suffix);
        var host = new SearchHost(HostSystem.MacOS, [], _variables.GetValueOrDefault);
        string message = Assert.Throws<NativeLibraryNotFoundException>(() => MpiLibrary.Find(host)).Message;
        Assert.Contains($"{library}: cannot be loaded", message);
    }

    [Fact]
    public void On_Windows_Intels_launcher_gets_Intels_library()
    {
        var host = new SearchHost(HostSystem.Windows, [], _variables.GetValueOrDefault);
        _variables["PMI_RANK"] = "0";
        Assert.Equal(["msmpi.dll", "impi.dll"], MpiLaunch.Read(host).FileNames(HostSystem.Windows));
        _variables["MPI_LOCALNRANKS"] = "2";
        Assert.Equal(["impi.dll"], MpiLaunch.Read(host).FileNames(HostSystem.Windows));
    }

    [Fact]
    public void A_BLAS_without_LAPACK_is_accepted() =>
        Assert.False(Search(Libraries.Build("-DNO_POTRF", "-DIDAMAX")).Require().Has(SymbolGroups.Lapack));

    [Fact]
    public void Files_that_cannot_work_are_explained()
    {
        string text = Path.Join(_root, "text.so"), alone = Path.Join(_root, "libmkl_rt.so.2");
        File.WriteAllText(text, "not a library");
        File.Copy(Libraries.Build(), alone);
        Assert.StartsWith("cannot be loaded", Search(text).Attempts[0].Problem);
        Assert.Contains("mkl_core", Search(alone).Attempts[0].Problem);
    }

    [Theory]
    [InlineData("SYMNMF_NATIVE_LIBRARY", "lib/libmkl_rt.so.2")]
    [InlineData("MKLROOT", "")]
    [InlineData("CONDA_PREFIX", "")]
    public void Relative_paths_are_refused(string variable, string suffix)
    {
        Libraries.Install(Path.Join(_root, "lib"));
        _variables[variable] = Path.GetRelativePath(Environment.CurrentDirectory, Path.Join(_root, suffix));
        var attempts = Search().Attempts.Where(attempt => attempt.Source == variable).ToList();
        Assert.NotEmpty(attempts);
        Assert.All(attempts, attempt => Assert.StartsWith("not an absolute path", attempt.Problem));
    }

    [Theory]
    [InlineData("Windows", "PATH", "mkl_rt.2.dll", ";")]
    [InlineData("MacOS", "DYLD_LIBRARY_PATH", "libmkl_rt.2.dylib", ":")]
    public void Other_systems_search_the_absolute_folders_of_their_loader(string system, string variable, string name, string separator)
    {
        string path = Libraries.Install(Path.Join(_root, "bin"), name);
        _variables[variable] = string.Join(separator, ".", "", Path.GetDirectoryName(path));
        var attempts = Search(system: Enum.Parse<HostSystem>(system)).Attempts;
        Assert.Equal($"system loader: {path}: loaded", Assert.Single(attempts, attempt => attempt.Source == "system loader").ToString());
    }

    [Fact]
    public void The_default_search_runs_once() => Assert.Same(NativeLibrarySearch.Find(), NativeLibrarySearch.Find());

    [Fact]
    public void Advice_fits_the_platform()
    {
        Assert.Contains("intelmkl.redist.win-x64", MklLayout.Advice(HostSystem.Windows, Architecture.X64));
        Assert.DoesNotContain("conda", MklLayout.Advice(HostSystem.MacOS, Architecture.Arm64));
    }

    private NativeLibrarySearch Search(string? path = null, HostSystem system = HostSystem.Linux) =>
        NativeLibrarySearch.Run(path, new(system, [Path.Join(_root, "app")], _variables.GetValueOrDefault));
}
