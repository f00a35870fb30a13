namespace SymNmf.Graphs;

/// <summary>
/// Solves x = Step(x) by restarted GMRES, which needs a fraction of the steps of power iteration and has the same
/// limit: no correction moves mass between components, so a corpus in several pieces is served too.
/// </summary>
internal static unsafe class StationaryVector<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Restart = 40;
    private const int MostCycles = 100;

    // Weights rounded to single precision still make a walk that keeps its mass, since c is computed from them.
    private static double Tolerance => typeof(T) == typeof(float) ? 1e-7 : 1e-12;

    /// <summary>Sets x, positive wherever the degree is, and returns the largest relative change that one more step would make.</summary>
    public static double Find(Arena arena, RandomWalk<T> walk, double* x)
    {
        using Arena.Scope scope = arena.Open();
        int size = walk.Size;
        MatrixView<double> basis = arena.Matrix<double>(Restart + 1, size);
        for (int document = 0; document < size; document++)
            x[document] = walk.Degrees[document] > 0 ? 1 : 0;
        double previous = double.PositiveInfinity;
        for (int cycle = 0; ; cycle++)
        {
            walk.Step(x, basis.Data);
            double error = Residual(x, basis.Data, size);

            // Rounding sets a floor that rises with the length of the rows.
            if (error <= 100 * Tolerance || cycle == MostCycles || (error < 1e-8 && error > previous / 2))
                return error;
            previous = error;
            Improve(arena, walk, basis, x, cycle == 0 ? Tolerance * Math.Sqrt(size) : 0);
        }
    }

    /// <summary>Subtracts x from its step, and returns the largest ratio of the difference to x.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Residual(double* x, double* stepped, int size)
    {
        double error = 0;
        for (int document = 0; document < size; document++)
        {
            stepped[document] -= x[document];
            if (x[document] > 0)
                error = Math.Max(error, Math.Abs(stepped[document]) / x[document]);
        }

        return error;
    }

    /// <summary>One cycle, from the residual in row 0 of the basis. It ends early at a residual norm of <paramref name="target"/>, or at rounding level.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Improve(Arena arena, RandomWalk<T> walk, MatrixView<double> basis, double* x, double target)
    {
        using Arena.Scope scope = arena.Open();
        int size = walk.Size, steps = 0;

        // Row j is column j of the Hessenberg matrix of I − Step, made triangular by rotations as it grows.
        MatrixView<double> columns = arena.Matrix<double>(Restart, Restart + 1);
        double* right = arena.AllocateZeroed<double>(Restart + 1), cosines = arena.Allocate<double>(Restart), sines = arena.Allocate<double>(Restart);
        right[0] = Normalize(basis.Data, size);
        target = Math.Max(target, 1e-15 * Math.Sqrt(SmallVectors.Dot(x, x, size)));
        while (steps < Restart && (steps == 0 || Math.Abs(right[steps]) > target))
        {
            double* next = basis.Row(steps + 1), column = columns.Row(steps);
            walk.Step(basis.Row(steps), next);
            SmallVectors.Scale(next, -1, size);
            for (int index = 0; index <= steps; index++)
            {
                column[index] = SmallVectors.Dot(next, basis.Row(index), size);
                SmallVectors.AddScaled(next, -column[index], basis.Row(index), size);
            }

            column[steps] += 1;
            double below = Normalize(next, size);
            for (int index = 0; index < steps; index++)
                SmallVectors.Rotate(column + index, column + index + 1, cosines[index], sines[index], 1);
            double pivot = double.Hypot(column[steps], below);
            if (pivot < 1e-14)
                break;
            (cosines[steps], sines[steps], column[steps]) = (column[steps] / pivot, -below / pivot, pivot);
            SmallVectors.Rotate(right + steps, right + steps + 1, cosines[steps], sines[steps], 1);
            steps++;
        }

        for (int index = steps - 1; index >= 0; index--)
        {
            right[index] /= columns[index, index];
            SmallVectors.AddScaled(right, -right[index], columns.Row(index), index);
            SmallVectors.AddScaled(x, right[index], basis.Row(index), size);
        }

        for (int document = 0; document < size; document++)
            x[document] = walk.Degrees[document] > 0 ? Math.Max(Math.Abs(x[document]), 1e-15) : 0;
    }

    private static double Normalize(double* vector, int size)
    {
        double norm = Math.Sqrt(SmallVectors.Dot(vector, vector, size));
        SmallVectors.Scale(vector, norm > 0 ? 1 / norm : 0, size);
        return norm;
    }
}
