namespace SymNmf.Runtime;

/// <summary>
/// Fills blocks with numbers keyed by global position, so threads and ranks agree on them. The numbers have
/// single-precision resolution, which is ample for starts and sketches and gives both precisions the same draws.
/// </summary>
internal static unsafe class RandomFill<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Counter c of a batch gives elements c and c + Batch / 2, whatever the vector width.
    private const int Batch = 128;

    /// <summary>The target may be the rows of a larger block from <paramref name="firstRow"/> on.</summary>
    public static void Uniform(
        Executor executor, MatrixView<T> target, RandomKey key, double low, double high, int firstRow = 0)
    {
        var job = new FillJob(target, executor.FirstRow + firstRow, key, false, low, high - low);
        executor.ForRows<T, FillJob>(job, target.Rows, 20 * target.Columns, Batch * sizeof(float));
    }

    public static void Gaussian(Executor executor, MatrixView<T> target, RandomKey key) =>
        executor.ForRows<T, FillJob>(new(target, executor.FirstRow, key, true, 0, 1), target.Rows, 50 * target.Columns, Batch * sizeof(float));

    /// <summary>Uniform numbers on the open interval (0, 1).</summary>
    [MethodImpl(Jit.Hot)]
    private static void Draw(RandomKey key, long batch, float* numbers)
    {
        long counter = batch * (Batch / 2);
        for (int lane = 0; lane < Batch / 2; lane += Vector<uint>.Count)
        {
            Vector<uint> low = Vector<uint>.Indices + Vector.Create((uint)(counter + lane)), high = Vector.Create((uint)(counter >> 32));
            Threefry.Encrypt(key.Value, ref low, ref high);
            (Vector.ConvertToSingle(((low >>> 8) | Vector<uint>.One).As<uint, int>()) * (1f / (1 << 24))).Store(numbers + lane);
            (Vector.ConvertToSingle(((high >>> 8) | Vector<uint>.One).As<uint, int>()) * (1f / (1 << 24))).Store(numbers + Batch / 2 + lane);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void BoxMuller(float* numbers)
    {
        for (int lane = 0; lane < Batch / 2; lane += Vector<float>.Count)
        {
            Vector<float> radius = Vector.SquareRoot(Vector.Log(Vector.Load(numbers + lane)) * -2f);
            (Vector<float> sine, Vector<float> cosine) = Vector.SinCos((Vector.Load(numbers + Batch / 2 + lane) - Vector.Create(0.5f)) * MathF.Tau);
            (radius * cosine).Store(numbers + lane);
            (radius * sine).Store(numbers + Batch / 2 + lane);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Emit(float* numbers, T* target, int count, double offset, double scale)
    {
        // The tail is one more whole vector, through a buffer, so that an element's bits never depend on its place.
        T* tail = stackalloc T[Panels.MostLanes];
        for (int index = 0; index < count; index += Vector<float>.Count)
        {
            bool isWhole = index + Vector<float>.Count <= count;
            T* destination = isWhole ? target + index : tail;
            Vector.Widen(Vector.Load(numbers + index), out Vector<double> low, out Vector<double> high);
            low = low * scale + Vector.Create(offset);
            high = high * scale + Vector.Create(offset);
            if (typeof(T) == typeof(float))
            {
                Vector.Narrow(low, high).Store((float*)destination);
            }
            else
            {
                low.Store((double*)destination);
                high.Store((double*)destination + Vector<double>.Count);
            }

            for (int lane = 0; !isWhole && index + lane < count; lane++)
                target[index + lane] = tail[lane];
        }
    }

    private readonly struct FillJob(MatrixView<T> target, long firstRow, RandomKey key, bool gaussian, double offset, double scale) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            var numbers = (float*)piece.Scratch;
            long origin = firstRow * target.Columns, end = origin + (long)piece.End * target.Columns;
            for (long position = origin + (long)piece.Start * target.Columns; position < end;)
            {
                int skipped = (int)(position % Batch), count = (int)Math.Min(Batch - skipped, end - position);
                Draw(key, position / Batch, numbers);
                if (gaussian)
                    BoxMuller(numbers);
                Emit(numbers + skipped, target.Data + (position - origin), count, offset, scale);
                position += count;
            }
        }
    }
}
