namespace SymNmf.Mpi.Tests;

public class AffinityTests
{
    [Fact]
    public void Ranks_that_differ_only_above_processor_63_are_told_apart()
    {
        static string Of(string mask) =>
            Affinity.FromStatus(["Name:\tsymnmf", "Cpus_allowed:\t" + mask, "Mems_allowed:\t1"]);
        Assert.NotEqual(Of("00000000,ffffffff,00000000,00000000"), Of("ffffffff,00000000,00000000,00000000"));
        Assert.True(!OperatingSystem.IsLinux()
            || Affinity.Describe().StartsWith("Cpus_allowed:", StringComparison.Ordinal));
    }
}
