namespace SymNmf.Kernels;

/// <summary>Threaded operations on tall, thin blocks whose rows may be spread over ranks.</summary>
internal static unsafe class Tall<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // A streamed element costs about as much as this many multiply-adds in registers.
    private const int StreamWork = 8;

    /// <summary>
    /// Bounds any pass over blocks of up to this width that reduces to, or multiplies by, one small matrix, with a
    /// block of rows or two row groups as its scratch.
    /// </summary>
    public static double Bytes(Sizing sizing, int rows, int width)
    {
        double scratch = Sizing.Block<T>(Executor.RowBlock + width, Panels.Pad(width));
        return Sizing.Block<T>(width, width) + Executor.JobBytes(sizing.Threads, rows, scratch, (long)width * width);
    }

    /// <summary>result = Aᵀ·B.</summary>
    public static void Gram(Executor executor, MatrixView<T> a, MatrixView<T> b, MatrixView<double> result)
    {
        Check.That(a.Rows == b.Rows);
        Check.Shape(result, a.Columns, b.Columns);
        double rowWork = (double)(a.Columns + StreamWork) * b.Columns;
        var sums = new Reduction(result.Data, checked((int)result.Length));
        executor.ForRows<T, GramJob>(new(executor, a, b), a.Rows, rowWork, result.Length * sizeof(T), sums);
    }

    /// <summary>⟨A, B⟩.</summary>
    public static double Dot(Executor executor, MatrixView<T> a, MatrixView<T> b)
    {
        Check.Shape(a, b.Rows, b.Columns);
        double sum;
        executor.ForRows<T, DotJob>(new(a, b), a.Rows, StreamWork * a.Columns, 0, new(&sum, 1));
        return sum;
    }

    /// <summary>target (+)= A·M. The target may be A itself.</summary>
    public static void Transform(
        Executor executor, MatrixView<T> a, MatrixView<double> m, MatrixView<T> target, bool accumulate = false)
    {
        Check.Shape(m, a.Columns, target.Columns);
        Check.That(a.Rows == target.Rows && (a.Data != target.Data || a.Columns == target.Columns));
        if (executor.IsInterrupted)
            return;
        using Arena.Scope scope = executor.Arena.Open();
        var job = new TransformJob(executor, a, Narrow(executor.Arena, m), target, accumulate);
        long scratchBytes = (long)Executor.RowBlock * a.Columns * sizeof(T);
        executor.ForRows<T, TransformJob>(job, a.Rows, (double)(a.Columns + StreamWork) * m.Columns, scratchBytes);
    }

    /// <summary>target = a · left + b · right, clamped below at zero on request. The target may be either.</summary>
    public static void Combine(
        Executor executor, MatrixView<T> target, double a, MatrixView<T> left, double b, MatrixView<T> right,
        bool clamp = false)
    {
        Check.Alike(target, left);
        Check.Alike(target, right);
        var job = new CombineJob(target, Precision<T>.From(a), left, Precision<T>.From(b), right, clamp);
        executor.ForRows<T, CombineJob>(job, target.Rows, StreamWork * target.Columns);
    }

    /// <summary>The default source stands for zeros.</summary>
    public static void Copy(Executor executor, MatrixView<T> source, MatrixView<T> target)
    {
        Check.Alike(source.Data == null ? target : source, target);
        if (source.Data != target.Data)
            executor.ForRows<T, CopyJob>(new(source, target), target.Rows, StreamWork * target.Columns);
    }

    public static void Clear(Executor executor, MatrixView<T> target) => Copy(executor, default, target);

    /// <summary>A small matrix in the working precision: the matrix itself, or a copy in the arena.</summary>
    public static MatrixView<T> Narrow(Arena arena, MatrixView<double> matrix)
    {
        if (typeof(T) == typeof(double))
            return new((T*)matrix.Data, matrix.Rows, matrix.Columns);
        MatrixView<T> copy = arena.Matrix<T>(matrix.Rows, matrix.Columns);
        for (long index = 0; index < matrix.Length; index++)
            copy.Data[index] = Precision<T>.From(matrix.Data[index]);
        return copy;
    }

    private readonly struct GramJob(Executor executor, MatrixView<T> a, MatrixView<T> b) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End && !executor.ShouldAbandon(); row += Executor.RowBlock)
            {
                int count = Math.Min(Executor.RowBlock, piece.End - row);
                MatrixView<T> left = a.Slice(row, count), right = b.Slice(row, count);
                Runs<TVector, T>.AddGram(executor, left, right, piece.Totals, (T*)piece.Scratch);
            }
        }
    }

    private readonly struct DotJob(MatrixView<T> a, MatrixView<T> b) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T> =>
            *piece.Totals = Runs<TVector, T>.Dot(a.Row(piece.Start), b.Row(piece.Start), (nint)(piece.End - piece.Start) * a.Columns);
    }

    private readonly struct TransformJob(
        Executor executor, MatrixView<T> a, MatrixView<T> m, MatrixView<T> target, bool accumulate) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End; row += Executor.RowBlock)
            {
                MatrixView<T> block = a.Slice(row, Math.Min(Executor.RowBlock, piece.End - row));
                if (a.Data == target.Data)
                {
                    var copy = new MatrixView<T>((T*)piece.Scratch, block.Rows, block.Columns);
                    block.CopyTo(copy);
                    block = copy;
                }

                T* rows = target.Row(row);
                PacedProduct<TVector, T>.Multiply(executor, isInJob: true, block, false, m, rows, accumulate);
            }
        }
    }

    private readonly struct CombineJob(MatrixView<T> target, T leftScale, MatrixView<T> left, T rightScale, MatrixView<T> right, bool clamp) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            nint count = (nint)(piece.End - piece.Start) * target.Columns;
            if (clamp)
                Runs<TVector, T>.Combine<On>(target.Row(piece.Start), leftScale, left.Row(piece.Start), rightScale, right.Row(piece.Start), count);
            else
                Runs<TVector, T>.Combine<Off>(target.Row(piece.Start), leftScale, left.Row(piece.Start), rightScale, right.Row(piece.Start), count);
        }
    }

    private readonly struct CopyJob(MatrixView<T> source, MatrixView<T> target) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            MatrixView<T> rows = target.Slice(piece.Start, piece.End - piece.Start);
            if (source.Data == null)
                rows.Clear();
            else
                source.Slice(piece.Start, rows.Rows).CopyTo(rows);
        }
    }
}
