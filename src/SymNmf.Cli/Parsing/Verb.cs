namespace SymNmf.Cli.Parsing;

/// <summary>A command, or the set of commands that take a flag.</summary>
[Flags]
internal enum Verb
{
    Cluster = 1,
    Factor = 2,
    Graph = 4,
    Info = 8,
    Nmf = 16,
    Doctor = 32,
    Predict = 64,
    Labelling = Cluster | Predict,
    Symmetric = Cluster | Factor,
    Solving = Symmetric | Nmf,
    Building = Cluster | Graph,
    Reading = Solving | Graph | Info | Predict,
    All = Reading | Doctor,
}
