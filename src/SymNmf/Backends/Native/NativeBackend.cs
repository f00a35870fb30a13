using SymNmf.Interop;

namespace SymNmf.Backends;

/// <summary>
/// Sends operations to MKL or another BLAS: all that it has when it was asked for, and under <see cref="BackendKind.Auto"/>
/// those that <see cref="NativeRules"/> picks. The library always runs single-threaded, on our workers, so there is
/// no second thread pool to spin against ours.
/// </summary>
internal sealed unsafe class NativeBackend<T>(Executor executor, NativeMathLibrary? named, bool isForced) : Backend<T>(executor)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private SparseHandle<T>[]? sparseHandles;
    private RandomStream? stream;

    public override Sizing Sizing => new(Executor.Threads, isForced);

    public override bool MultipliesSparseItself => !isForced;

    public override NativeOperations Missing => !isForced ? NativeOperations.None
        : Lacks(SymbolGroups.Sparse, NativeOperations.SparseProducts) | Lacks(SymbolGroups.Lapack, NativeOperations.Factorizations) | Lacks(SymbolGroups.Vsl, NativeOperations.Gaussians);

    // Loading MKL takes longer than a small solve, so the search waits until a rule would use it.
    private NativeMathLibrary? Library => named ?? NativeLibrarySearch.Find().Library;

    /// <summary>A library that was asked for or named must load; there is no silent fallback from it.</summary>
    public static Backend<T> Create(ComputeOptions? options, bool isForced)
    {
        string? path = options?.NativeLibraryPath;
        bool isNamed = isForced || path is not null || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(NativeLibrarySearch.Variable));
        NativeMathLibrary? library = isNamed ? NativeLibrarySearch.Find(path).Require() : null;
        return new NativeBackend<T>(Executor.Create(options), library, isForced);
    }

    public override void Preload()
    {
        if (Library is not { } library || !isForced)
            return;
        if (library.Has(SymbolGroups.Sparse))
            SparseHandles(library);
        if (library.Has(SymbolGroups.Vsl))
            stream ??= new(library);
    }

    public override void MultiplySymmetric(DenseView<T> x, MatrixView<T> block, MatrixView<T> result)
    {
        if (Choose(false, SymbolGroups.Blas, NativeOperations.DenseProducts) is { } library)
            NativeDenseProduct<T>.Multiply(Executor, library, x, transposed: false, block, result);
        else
            base.MultiplySymmetric(x, block, result);
    }

    public override void MultiplyDense(DenseView<T> x, bool transposed, MatrixView<T> block, MatrixView<T> result)
    {
        if (Choose(false, SymbolGroups.Blas, NativeOperations.DenseProducts) is { } library)
            NativeDenseProduct<T>.Multiply(Executor, library, x, transposed, block, result);
        else
            base.MultiplyDense(x, transposed, block, result);
    }

    public override void MultiplySparse(in CsrView<T> x, MatrixView<T> block, MatrixView<T> result)
    {
        // Rows are split for MKL, but any row may gather from the whole block, which 32-bit offsets must reach.
        if (block.Length <= int.MaxValue && Choose(false, SymbolGroups.Sparse, NativeOperations.SparseProducts) is { } library)
            NativeSparseProduct<T>.Multiply(Executor, library, SparseHandles(library), x, block, result);
        else
            base.MultiplySparse(x, block, result);
    }

    public override void FillGaussian(MatrixView<T> target, RandomKey key)
    {
        if (Choose(false, SymbolGroups.Vsl, NativeOperations.Gaussians) is not { } library)
        {
            base.FillGaussian(target, key);
            return;
        }

        stream ??= new(library);
        using var threads = new SingleThreaded(library);
        stream.Seed((uint)key.Derive(Executor.FirstRow).Value);
        stream.FillGaussian(target.Data, target.Length, T.Zero, T.One);
        stream.Release();
    }

    public override bool Cholesky(MatrixView<double> gram)
    {
        if (ChooseLapack(gram.Rows) is not { } library)
            return base.Cholesky(gram);
        using var threads = new SingleThreaded(library);
        bool isDefinite = library.Potrf(Triangle.Upper, View(gram));
        for (int row = 1; row < gram.Rows; row++)
            new Span<double>(gram.Row(row), row).Clear();
        return isDefinite;
    }

    public override void InvertUpper(MatrixView<double> upper, MatrixView<double> inverse)
    {
        if (ChooseLapack(upper.Rows) is not { } library)
        {
            base.InvertUpper(upper, inverse);
            return;
        }

        using Arena.Scope scope = Arena.Open();
        using var threads = new SingleThreaded(library);
        SmallMatrix.Identity(Executor, upper.Rows, upper.Rows).CopyTo(inverse);
        library.Trsm(Side.Right, Triangle.Upper, false, 1.0, View(upper), View(inverse));
    }

    public override void Eigen(MatrixView<double> matrix, double* values)
    {
        int size = matrix.Rows;
        bool suits = !Executor.IsInterrupted && size <= Interop.SymmetricEigen.MaxOrder;
        if (!suits || !double.IsFinite(SmallMatrix.Dot(matrix, matrix)) || ChooseLapack(size) is not { } library)
        {
            base.Eigen(matrix, values);
            return;
        }

        using Arena.Scope scope = Arena.Open();
        using var threads = new SingleThreaded(library);
        (int work, int integerWork) = library.SyevdWorkspace<double>(size);
        library.Syevd(Triangle.Upper, View(matrix), new(values, size), new(Arena.Allocate<double>(work), work), new(Arena.Allocate<int>(integerWork), integerWork));

        // LAPACK gives ascending values, and the vectors as our rows.
        new Span<double>(values, size).Reverse();
        SmallMatrix.Transpose(Executor, matrix).CopyTo(matrix);
        for (int row = 0; row < size; row++)
            new Span<double>(matrix.Row(row), size).Reverse();
    }

    public override bool PrefersHouseholder(int rows, int columns) =>
        base.PrefersHouseholder(rows, columns) || (isForced && named!.Has(SymbolGroups.Lapack) && (long)rows * columns <= NativeRules.LargestHouseholderBlock);

    public override void OrthonormalizeRows(MatrixView<double> matrix)
    {
        if (matrix.Length > int.MaxValue || ChooseLapack(matrix.Rows) is not { } library)
        {
            base.OrthonormalizeRows(matrix);
            return;
        }

        using Arena.Scope scope = Arena.Open();
        using var threads = new SingleThreaded(library);
        int length = library.QrWorkspace<double>(matrix.Rows, matrix.Columns);
        Span<double> tau = new(Arena.Allocate<double>(matrix.Rows), matrix.Rows), work = new(Arena.Allocate<double>(length), length);
        library.Geqrf(View(matrix), tau, work);
        library.Orgqr(View(matrix), tau, work);
    }

    public override void Dispose()
    {
        foreach (SparseHandle<T> handle in sparseHandles ?? [])
            handle.Dispose();
        stream?.Dispose();
        base.Dispose();
    }

    private static NativeMatrix<double> View(MatrixView<double> matrix) => new(matrix.Data, matrix.Rows, matrix.Columns, matrix.Columns);

    private SparseHandle<T>[] SparseHandles(NativeMathLibrary library)
    {
        if (sparseHandles is null)
        {
            sparseHandles = new SparseHandle<T>[Executor.Threads];
            for (int worker = 0; worker < sparseHandles.Length; worker++)
                sparseHandles[worker] = new(library);
        }

        return sparseHandles;
    }

    private NativeOperations Lacks(SymbolGroups group, NativeOperations operations) => named!.Has(group) ? NativeOperations.None : operations;

    // A LAPACK call cannot be interrupted, so near a deadline our code, which can, takes over. Ranks must get the
    // same bits, so they go neither by their clocks nor by an automatic search, which could end differently on each.
    private NativeMathLibrary? ChooseLapack(int order)
    {
        bool isAlone = Executor.Ranks is null;
        if (Executor.IsInterrupted || (isAlone && !Executor.Interruption.HasTimeFor(NativeRules.LapackSeconds(order))))
            return null;
        bool isFaster = isAlone && NativeRules.PrefersLapack(order);
        return Choose(isFaster, SymbolGroups.Lapack, NativeOperations.Factorizations);
    }

    private NativeMathLibrary? Choose(bool isFaster, SymbolGroups group, NativeOperations operation)
    {
        if (!(isForced || isFaster) || Library is not { } library || !library.Has(group))
            return null;
        Served |= operation;
        ServedBy = library.IsMkl ? "MKL" : library.Version is null ? "BLAS" : "OpenBLAS";
        return library;
    }
}
