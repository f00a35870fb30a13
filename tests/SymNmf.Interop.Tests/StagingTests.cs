using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace SymNmf.Interop.Tests;

public sealed class StagingTests : IDisposable
{
    private readonly string _root = Scratch.NewFolder();

    // NuGet never reads a version twice, so each run packs one of its own and takes it out of the cache afterwards.
    private readonly string _version = $"0.0.0-staging{Guid.NewGuid():N}";

    public void Dispose()
    {
        string cached = Path.Join(Metadata("PackageRoot"), "symnmf.interop", _version);
        if (Directory.Exists(cached))
            Directory.Delete(cached, recursive: true);
    }

    [Fact]
    public void A_consumer_of_the_package_finds_the_MKL_that_it_staged_on_build_and_publish()
    {
        Prerequisite.Require(SearchHost.RuntimeIdentifier == "linux-x64" ? this : null, "The staged stand-in runs only on linux-x64.");
        string mkl = Path.Join(_root, "one api/mkl/2025.0");
        Libraries.Install(Path.Join(mkl, "lib"));
        Directory.CreateSymbolicLink(Path.Join(mkl, "lib/intel64"), ".");
        Create("one api/mkl/2025.0/lib", "libmkl_rt.so", "libmkl_core.a", "libmkl_sycl_blas.so.5", "libmkl_avx2.so.2", "libother.so");
        Create("one api/compiler/latest/lib", "libiomp5.so");
        WriteConsumer(mkl);

        Dotnet("pack", Path.Join(Metadata("RepositoryRoot"), "native-bindings/SymNmf.Interop"), "--no-build", "-c", Metadata("Configuration"),
            $"-p:PackageVersion={_version}", $"-p:NuspecOutputPath={_root}/nuspec/", "-o", "feed").Succeed();
        Dotnet("build", "consumer", "-o", "built").Succeed();
        Dotnet("publish", "consumer", "-r", "linux-x64", "--no-self-contained", "-p:PublishSingleFile=true", "-o", "published").Succeed();
        Directory.Delete(mkl, recursive: true);

        foreach (string output in new[] { "built", "published" })
        {
            string native = Path.Join(_root, output, "runtimes/linux-x64/native");
            Assert.Equal(["libiomp5.so", "libmkl_avx2.so.2", "libmkl_core.so.2", "libmkl_rt.so.2"], Directory.GetFiles(native).Select(Path.GetFileName).Order());
            var start = new ProcessStartInfo(Path.Join(_root, output, "consumer"));
            start.Environment.Remove(NativeLibrarySearch.Variable);
            start.Environment["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
            Assert.Equal($"Fake MKL 1.0 {native}/libmkl_rt.so.2", ChildProcess.Run(start).Succeed().Trim());
        }
    }

    [Theory]
    [InlineData("win-x64", "package%3Bopenmp", true, "runtimes/win-x64/native/libiomp5md.dll")]
    [InlineData("win-x64", "package", true, "SYMNMF004")]
    [InlineData("linux-x64", "devel", true, "runtimes/linux-x64/native/libmkl_rt.so")]
    [InlineData("linux-x64", "package", false, "SYMNMF003")]
    [InlineData("osx-arm64", "package", false, "SYMNMF002")]
    [InlineData("win-x64", "", false, "SYMNMF001")]
    public void Package_folders_are_staged_and_mistakes_are_named(string runtime, string path, bool succeeds, string expected)
    {
        Create("package/runtimes/win-x64/native", "mkl_rt.2.dll", "mkl_core.2.dll");
        Create("devel/lib/native/linux-x64", "libmkl_rt.so", "libmkl_core.so");
        Create("openmp/runtimes/win-x64/native", "libiomp5md.dll");
        File.WriteAllText(Path.Join(_root, "stage.proj"), $"""<Project><Import Project="{Metadata("RepositoryRoot")}runtimes/SymNmf.Interop.targets" /></Project>""");
        var build = Dotnet("msbuild", "stage.proj", "-t:SymNmfStageMkl", "-getItem:None", "-p:SymNmfStageMkl=true", $"-p:RuntimeIdentifier={runtime}", $"-p:SymNmfMklPath={path}");
        Assert.Contains(expected, build.Output + build.Error);
        Assert.Equal(succeeds, build.ExitCode == 0);
    }

    private static string Metadata(string key) =>
        typeof(StagingTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;

    private void Create(string folder, params string[] names)
    {
        string path = Directory.CreateDirectory(Path.Join(_root, folder)).FullName;
        foreach (string name in names)
            File.WriteAllText(Path.Join(path, name), name);
    }

    private void WriteConsumer(string mkl)
    {
        string folder = Directory.CreateDirectory(Path.Join(_root, "consumer")).FullName;
        File.WriteAllText(Path.Join(folder, "consumer.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <MSBuildTreatWarningsAsErrors>true</MSBuildTreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                <DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>
                <RestoreAdditionalProjectSources>{_root}/feed</RestoreAdditionalProjectSources>
                <SymNmfMklPath>{mkl}</SymNmfMklPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="SymNmf.Interop" Version="{_version}" />
              </ItemGroup>
            </Project>
            """);
        File.WriteAllText(Path.Join(folder, "Program.cs"), """
            var library = SymNmf.Interop.NativeLibrarySearch.Find().Require();
            System.Console.WriteLine($"{library.Version} {library.Path}");
            """);
    }

    private ChildProcess Dotnet(params string[] arguments)
    {
        var start = new ProcessStartInfo(ChildProcess.Dotnet, [.. arguments, "-nodeReuse:false", "-p:UseSharedCompilation=false"]) { WorkingDirectory = _root };
        start.Environment.Remove("MKLROOT");
        return ChildProcess.Run(start);
    }
}
