namespace SymNmf.Backends;

/// <summary>
/// The operations that a native library could serve, on our own kernels. A native backend overrides those it has.
/// It owns the executor, so passing a backend passes the threads and the workspace too.
/// </summary>
internal unsafe class Backend<T>(Executor executor) : IDisposable where T : unmanaged, IFloatingPointIeee754<T>
{
    public Executor Executor { get; } = executor;

    public Arena Arena => Executor.Arena;

    /// <summary>What a native library has served since this was last cleared.</summary>
    public NativeOperations Served { get; set; }

    /// <summary>What was to go to a native library, which lacks it.</summary>
    public virtual NativeOperations Missing => NativeOperations.None;

    /// <summary>What the native library is, once one has served anything.</summary>
    public string? ServedBy { get; set; }

    public virtual Sizing Sizing => new(Executor.Threads, IsNative: false);

    /// <summary>Whether sparse products are sure to run on our kernels, so that a caller may use their special forms.</summary>
    public virtual bool MultipliesSparseItself => true;

    public static Backend<T> Create(ComputeOptions? options)
    {
        Precision<T>.RequireSupported();
        BackendKind kind = options?.Backend ?? BackendKind.Auto;
        string? path = options?.NativeLibraryPath;
        if (kind is < BackendKind.Auto or > BackendKind.Mkl || (kind == BackendKind.Managed && path is not null))
            throw new ArgumentException($"The backend is {kind}, and must be {(path is null ? "a defined value" : "Auto or Mkl when a native library is named")}.");
        return kind == BackendKind.Managed
            ? new Backend<T>(Executor.Create(options))
            : NativeBackend<T>.Create(options, isForced: kind == BackendKind.Mkl);
    }

    /// <summary>The workspace of any of the small factorizations. LAPACK's eigensolver takes the most.</summary>
    public static double FactorizationBytes(double order) => 3 * Sizing.Square(order) + 1024 * order;

    public static double SymmetricBytes(Sizing sizing, int size, int width) => sizing.IsNative
        ? NativeDenseProduct<T>.Bytes(sizing, size, size, width)
        : SymmetricProduct<T>.Bytes(sizing, size, width);

    public static double DenseBytes(Sizing sizing, int rows, int columns, int width) => sizing.IsNative
        ? NativeDenseProduct<T>.Bytes(sizing, rows, columns, width)
        : RectangularProduct<T>.Bytes(rows, columns, width);

    /// <summary>A native library may lack sparse products, so ours always count.</summary>
    public static double SparseBytes(Sizing sizing, in CsrView<T> x, bool isScaled, int width, bool isRough) =>
        Math.Max(
            SparseProduct<T>.Bytes(sizing, x, isScaled, width, isRough),
            sizing.IsNative ? sizing.Threads * NativeSparseProduct<T>.ScratchBytes : 0);

    /// <summary>Does now whatever a later operation would have to allocate for.</summary>
    public virtual void Preload()
    {
    }

    public virtual void MultiplySymmetric(DenseView<T> x, MatrixView<T> block, MatrixView<T> result) =>
        SymmetricProduct<T>.Multiply(Executor, x, block, result);

    public virtual void MultiplyDense(DenseView<T> x, bool transposed, MatrixView<T> block, MatrixView<T> result) =>
        RectangularProduct<T>.Multiply(Executor, x, transposed, block, result);

    public virtual void MultiplySparse(in CsrView<T> x, MatrixView<T> block, MatrixView<T> result) =>
        SparseProduct<T>.Multiply(Executor, x, block, result);

    public virtual void FillGaussian(MatrixView<T> target, RandomKey key) => RandomFill<T>.Gaussian(Executor, target, key);

    /// <summary>Overwrites G with the upper triangular R of G = RᵀR. Returns false if G is not positive definite.</summary>
    public virtual bool Cholesky(MatrixView<double> gram) => Triangular.Cholesky(Executor, gram);

    /// <summary>The inverse of an upper triangular matrix.</summary>
    public virtual void InvertUpper(MatrixView<double> upper, MatrixView<double> inverse) =>
        Triangular.InvertUpper(Executor, upper, inverse);

    /// <summary>Overwrites a symmetric matrix with its eigenvectors, as columns, in descending order of eigenvalue.</summary>
    public virtual void Eigen(MatrixView<double> matrix, double* values) =>
        SymmetricEigen.Decompose(Executor, matrix, values);

    /// <summary>Whether Householder QR should orthonormalise this block, rather than Cholesky QR.</summary>
    public virtual bool PrefersHouseholder(int rows, int columns) => rows < 2 * columns;

    /// <summary>Replaces the rows of a wide matrix by orthonormal rows whose span contains them.</summary>
    public virtual void OrthonormalizeRows(MatrixView<double> matrix) =>
        Householder.OrthonormalizeRows(Executor, matrix);

    public virtual void Dispose() => Executor.Dispose();
}
