namespace SymNmf.Backends;

/// <summary>
/// The eigenvalue decomposition of a small symmetric matrix: Householder reduction to tridiagonal form, then implicit
/// QR steps with Wilkinson's shift. The vectors are built as rows, so that every update is a contiguous run.
/// </summary>
internal static unsafe class SymmetricEigen
{
    private const int MostStepsPerValue = 60;

    public static void Decompose(Executor executor, MatrixView<double> matrix, double* values)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        int size = matrix.Rows;
        Check.Shape(matrix, size, size);
        var pace = new Pace(executor);
        double largest = 0;
        for (int row = 0; row < size && pace.Allows(8.0 * size); row++)
            largest = Math.Max(largest, SmallVectors.LargestMagnitude(matrix.Row(row), size));
        if (executor.IsInterrupted)
            return;
        if (!double.IsFinite(largest))
            throw NumericFaults.Overflow();
        double scale = largest > 1e-290 ? largest : 1;
        SmallVectors.Scale(matrix.Data, 1 / scale, (nint)matrix.Length);

        double* couplings = arena.AllocateZeroed<double>(size);
        MatrixView<double> vectors = SmallMatrix.Identity(executor, size, size);
        if (!Tridiagonalize(arena, ref pace, matrix, values, couplings, vectors))
            return;
        if (!Diagonalize(ref pace, values, couplings, vectors))
            return;

        int* order = arena.Allocate<int>(size);
        for (int index = 0; index < size; index++)
        {
            int place = index;
            double value = values[index] * scale;
            for (; place > 0 && values[place - 1] < value; place--)
                (values[place], order[place]) = (values[place - 1], order[place - 1]);
            (values[place], order[place]) = (value, index);
        }

        for (int column = 0; column < size && pace.Allows(8.0 * size); column++)
        {
            for (int row = 0; row < size; row++)
                matrix[row, column] = vectors[order[column], row];
        }
    }

    /// <summary>Returns false if interrupted, as <see cref="Diagonalize"/> does.</summary>
    private static bool Tridiagonalize(
        Arena arena, ref Pace pace, MatrixView<double> matrix, double* diagonal, double* couplings,
        MatrixView<double> vectors)
    {
        int size = matrix.Rows;
        double* betas = arena.Allocate<double>(size), w = arena.Allocate<double>(size);
        for (int step = 0; step < size - 1; step++)
        {
            // A ← A − vwᵀ − wvᵀ with p = βAv and w = p − (β/2)(pᵀv)v.
            int first = step + 1, count = size - first;
            if (!pace.Allows(3.0 * count * count))
                return false;
            double* v = matrix.Row(step) + first;
            double beta = betas[step] = Householder.Create(v, count, out couplings[step]);
            for (int row = 0; row < count; row++)
                w[row] = beta * SmallVectors.Dot(matrix.Row(first + row) + first, v, count);
            SmallVectors.AddScaled(w, -beta / 2 * SmallVectors.Dot(w, v, count), v, count);
            for (int row = 0; row < count; row++)
            {
                SmallVectors.AddScaled(matrix.Row(first + row) + first, -v[row], w, count);
                SmallVectors.AddScaled(matrix.Row(first + row) + first, -w[row], v, count);
            }
        }

        for (int index = 0; index < size; index++)
            diagonal[index] = matrix[index, index];
        for (int step = size - 2; step >= 0; step--)
        {
            if (!pace.Allows(2.0 * (size - step) * (size - step)))
                return false;
            for (int row = step + 1; row < size; row++)
                Householder.Apply(matrix.Row(step) + step + 1, betas[step], vectors.Row(row) + step + 1, size - step - 1);
        }

        return true;
    }

    private static bool Diagonalize(ref Pace pace, double* diagonal, double* couplings, MatrixView<double> vectors)
    {
        // The matrix was scaled to a largest entry of 1, so an absolute threshold is a backward-stable one.
        const double Negligible = 1.1e-16;
        int steps = 0;
        for (int last = vectors.Rows - 1; last > 0;)
        {
            if (Math.Abs(couplings[last - 1]) <= Negligible)
            {
                last--;
                continue;
            }

            if (++steps > MostStepsPerValue * vectors.Rows)
                throw new ArithmeticException("The symmetric eigenvalue iteration did not converge.");
            int first = last - 1;
            while (first > 0 && Math.Abs(couplings[first - 1]) > Negligible)
                first--;
            if (!pace.Allows(4.0 * (last - first) * vectors.Columns))
                return false;
            ChaseBulge(diagonal, couplings, vectors, first, last);
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    private static void ChaseBulge(double* diagonal, double* couplings, MatrixView<double> vectors, int first, int last)
    {
        double half = (diagonal[last - 1] - diagonal[last]) / 2, tail = couplings[last - 1] * couplings[last - 1];
        double shift = diagonal[last] - tail / (half + Math.CopySign(Math.Sqrt(half * half + tail), half));
        double x = diagonal[first] - shift, bulge = couplings[first];
        for (int index = first; index < last; index++)
        {
            double radius = Math.Sqrt(x * x + bulge * bulge);
            double cosine = radius > 0 ? x / radius : 1, sine = radius > 0 ? -bulge / radius : 0;
            if (index > first)
                couplings[index - 1] = radius;
            double difference = diagonal[index] - diagonal[index + 1], coupling = couplings[index];
            double moved = sine * (sine * difference + 2 * cosine * coupling);
            diagonal[index] -= moved;
            diagonal[index + 1] += moved;
            x = couplings[index] = cosine * sine * difference + (cosine * cosine - sine * sine) * coupling;
            if (index + 1 < last)
            {
                bulge = -sine * couplings[index + 1];
                couplings[index + 1] *= cosine;
            }

            SmallVectors.Rotate(vectors.Row(index), vectors.Row(index + 1), cosine, sine, vectors.Columns);
        }
    }
}
