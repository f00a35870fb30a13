namespace SymNmf.Backends;

/// <summary>Reflections I − βvvᵀ, and the QR factorization made of them.</summary>
internal static unsafe class Householder
{
    /// <summary>Turns x into the v whose reflection maps x to (image, 0, …, 0), and returns β.</summary>
    public static double Create(double* x, int count, out double image)
    {
        double squares = SmallVectors.Dot(x, x, count);
        if (squares < 1e-290)
        {
            image = x[0];
            return 0;
        }

        image = -Math.CopySign(Math.Sqrt(squares), x[0]);
        x[0] -= image;
        return -1 / (image * x[0]);
    }

    public static void Apply(double* v, double beta, double* target, int count) =>
        SmallVectors.AddScaled(target, -beta * SmallVectors.Dot(v, target, count), v, count);

    public static void OrthonormalizeRows(Executor executor, MatrixView<double> matrix)
    {
        Check.That(matrix.Rows <= matrix.Columns);
        Arena arena = executor.Arena;
        var pace = new Pace(executor);
        using Arena.Scope scope = arena.Open();
        double* betas = arena.Allocate<double>(matrix.Rows);
        for (int step = 0; step < matrix.Rows && !executor.IsInterrupted; step++)
        {
            betas[step] = Create(matrix.Row(step) + step, matrix.Columns - step, out _);
            for (int row = step + 1; row < matrix.Rows && pace.Allows(2.0 * matrix.Columns); row++)
                Apply(matrix.Row(step) + step, betas[step], matrix.Row(row) + step, matrix.Columns - step);
        }

        MatrixView<double> basis = SmallMatrix.Identity(executor, matrix.Rows, matrix.Columns);
        for (int step = matrix.Rows - 1; step >= 0; step--)
        {
            for (int row = step; row < matrix.Rows && pace.Allows(2.0 * matrix.Columns); row++)
                Apply(matrix.Row(step) + step, betas[step], basis.Row(row) + step, matrix.Columns - step);
        }

        SmallMatrix.Copy(executor, basis, matrix);
    }
}
