using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>
/// Where cluster and factor run: in this process, or on the ranks of an MPI job, which all take every step.
/// </summary>
internal interface ISolveSite<T> : IDisposable where T : unmanaged, IFloatingPointIeee754<T>
{
    void Read();

    Checkpoint<T> CreateCheckpoint(string path, List<Warning> incidents);

    /// <summary>Builds the graph and solves. It returns the seconds that the graph took.</summary>
    double Solve(ClusterOptions options);

    /// <summary>
    /// Writes the labels and the factor whatever the token says, so that Ctrl-C keeps them. Other files follow.
    /// </summary>
    void Save();

    /// <summary>Takes the measures that the run will show.</summary>
    Outcome Measure();

    void WriteReport(Outcome outcome);

    /// <summary>Prints once, and gives everyone the exit code.</summary>
    int Finish(Func<int> print);
}
