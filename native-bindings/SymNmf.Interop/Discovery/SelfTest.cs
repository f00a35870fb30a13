namespace SymNmf.Interop;

/// <summary>
/// A few tiny calls that a library must get right before it is used. They go through plain addresses, so that
/// a rejected library takes no slot. Integers are passed in 64 bits, which on a little-endian machine read the
/// same at either width: an ILP64 library is found out without ever seeing a wild size or an invalid argument.
/// </summary>
internal static unsafe class SelfTest
{
    private const long HighHalf = unchecked((long)0xFFFF_FFFF_0000_0000);
    private const string WideIntegers = "it takes 64-bit integers (ILP64); use an LP64 build, and for MKL leave MKL_INTERFACE_LAYER unset";

    /// <summary>Returns what is wrong with the library, or null.</summary>
    public static string? FindProblem(nint handle, string path, SymbolGroups groups)
    {
        if (!groups.HasFlag(SymbolGroups.Blas))
            return "it is not a BLAS: one of dgemm_, sgemm_, dtrsm_ and strsm_ is not exported";
        if (MklLayout.LacksCore(path))
            return "mkl_core is not beside it; mkl_rt needs the other files of its MKL in the same folder";
        if (MklThreading.Prepare(handle, path, SearchHost.Current()) is { } danger)
            return danger;
        if ((CheckIntegersByCholesky(handle) ?? CheckIntegersByMaximum(handle)) is { } problem)
            return problem;
        if (!Multiplies(NativeLibrary.GetExport(handle, "dgemm_"), [1.0, 2, 3, 4], [7.0, 10, 15, 22])
            || !Multiplies(NativeLibrary.GetExport(handle, "sgemm_"), [1f, 2, 3, 4], [7f, 10, 15, 22]))
        {
            return "it failed the self-test: gemm gave a wrong product";
        }

        return groups.HasFlag(SymbolGroups.Sparse) && !MultipliesSparse(handle) ? "it failed the self-test: the sparse product failed or was wrong" : null;
    }

    // A 32-bit info clears only the low half of the 64 bits that it is given.
    private static string? CheckIntegersByCholesky(nint handle)
    {
        if (!NativeLibrary.TryGetExport(handle, "dpotrf_", out nint potrf))
            return Exports.Has(handle, "idamax_") ? null : "its integer width cannot be told: it exports neither dpotrf_ nor idamax_";

        byte lower = (byte)'L';
        long one = 1, info = -1;
        double value = 4;
        ((delegate* unmanaged<byte*, long*, double*, long*, long*, nuint, void>)potrf)(&lower, &one, &value, &one, &info, 1);
        if (info == 0)
            return WideIntegers;
        return info == HighHalf && value == 2 ? null : "it failed the self-test: potrf gave a wrong factor";
    }

    // The length is 2 in 32 bits and negative in 64, and for a negative length idamax quietly returns 0.
    private static string? CheckIntegersByMaximum(nint handle)
    {
        if (!NativeLibrary.TryGetExport(handle, "idamax_", out nint idamax))
            return null;

        long length = HighHalf | 2, step = 1;
        double* values = stackalloc double[] { 1, 5 };
        return ((delegate* unmanaged<long*, double*, long*, int>)idamax)(&length, values, &step) switch
        {
            2 => null,
            0 => WideIntegers,
            _ => "it failed the self-test: idamax gave a wrong index",
        };
    }

    private static bool Multiplies<T>(nint gemm, ReadOnlySpan<T> matrix, ReadOnlySpan<T> square) where T : unmanaged, INumber<T>
    {
        byte plain = (byte)'N';
        long two = 2;
        T one = T.One, zero = T.Zero;
        T* product = stackalloc T[4];
        fixed (T* a = matrix)
        {
            ((delegate* unmanaged<byte*, byte*, long*, long*, long*, void*, void*, long*, void*, long*, void*, void*, long*, nuint, nuint, void>)gemm)(
                &plain, &plain, &two, &two, &two, &one, a, &two, a, &two, &zero, product, &two, 1, 1);
        }

        return square.SequenceEqual(new ReadOnlySpan<T>(product, 4));
    }

    private static bool MultipliesSparse(nint handle)
    {
        var create = (delegate* unmanaged<nint*, int, int, int, int*, int*, int*, double*, int>)NativeLibrary.GetExport(handle, "mkl_sparse_d_create_csr");
        var multiply = (delegate* unmanaged<int, double, nint, SparseDescription, int, double*, int, int, double, double*, int, int>)
            NativeLibrary.GetExport(handle, "mkl_sparse_d_mm");
        var destroy = (delegate* unmanaged<nint, int>)NativeLibrary.GetExport(handle, "mkl_sparse_destroy");

        // [0 2; 3 0] times [5; 7].
        int* starts = stackalloc int[] { 0, 1, 2 };
        int* columns = stackalloc int[] { 1, 0 };
        double* values = stackalloc double[] { 2, 3 };
        double* operand = stackalloc double[] { 5, 7 };
        double* product = stackalloc double[2];
        nint matrix = 0;
        if (create(&matrix, SparseDescription.ZeroBased, 2, 2, starts, starts + 1, columns, values) != 0)
            return false;
        int status = multiply(SparseDescription.NotTransposed, 1, matrix, SparseDescription.General, SparseDescription.RowMajor, operand, 1, 1, 0, product, 1);
        return destroy(matrix) == 0 && status == 0 && product[0] == 14 && product[1] == 15;
    }
}
