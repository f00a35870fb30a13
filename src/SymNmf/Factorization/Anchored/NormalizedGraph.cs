using SymNmf.Partitions;

namespace SymNmf.Factorization;

/// <summary>A pinned sparse graph, in the two forms that a clustering reads.</summary>
/// <param name="Executor">The threads and workspace.</param>
/// <param name="View">X = D^−½ A D^−½.</param>
/// <param name="SquaredNorm">‖X‖².</param>
/// <param name="Links">A.</param>
internal readonly record struct NormalizedGraph<T>(
    Executor Executor, CsrView<T> View, double SquaredNorm, LinkGraph Links)
    where T : unmanaged, IFloatingPointIeee754<T>;
