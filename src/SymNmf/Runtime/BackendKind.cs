namespace SymNmf;

/// <summary>Which code does the products and factorizations.</summary>
public enum BackendKind
{
    /// <summary>Intel MKL, if it is installed, for the operations where it is faster, and our kernels for the rest.</summary>
    Auto,

    /// <summary>Our own kernels only. A seed then gives the same bits at any thread count.</summary>
    Managed,

    /// <summary>Intel MKL, or the library named by <see cref="ComputeOptions.NativeLibraryPath"/>. It is an error if none loads.</summary>
    Mkl,
}

/// <summary>The groups of operations that a native library can serve.</summary>
[Flags]
public enum NativeOperations
{
    /// <summary>Everything ran on our own kernels.</summary>
    None = 0,

    /// <summary>Products with a dense matrix.</summary>
    DenseProducts = 1,

    /// <summary>Products with a sparse matrix.</summary>
    SparseProducts = 2,

    /// <summary>Cholesky, QR and eigenvalue decompositions.</summary>
    Factorizations = 4,

    /// <summary>Gaussian random numbers.</summary>
    Gaussians = 8,
}
