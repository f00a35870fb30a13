namespace SymNmf.Backends;

/// <summary>Small triangular factors, computed by whole-row operations.</summary>
internal static unsafe class Triangular
{
    /// <summary>Returns false if the matrix is not positive definite, or if interrupted.</summary>
    public static bool Cholesky(Executor executor, MatrixView<double> gram)
    {
        int size = gram.Rows;
        Check.Shape(gram, size, size);
        var pace = new Pace(executor);
        for (int pivot = 0; pivot < size; pivot++)
        {
            if (!(gram[pivot, pivot] > 0) || !pace.Allows(0.5 * (size - pivot) * (size - pivot)))
                return false;
            SmallVectors.Scale(gram.Row(pivot) + pivot, 1 / Math.Sqrt(gram[pivot, pivot]), size - pivot);
            for (int row = pivot + 1; row < size; row++)
            {
                SmallVectors.AddScaled(gram.Row(row) + row, -gram[pivot, row], gram.Row(pivot) + row, size - row);
                gram[row, pivot] = 0;
            }
        }

        return true;
    }

    public static void InvertUpper(Executor executor, MatrixView<double> upper, MatrixView<double> inverse)
    {
        int size = upper.Rows;
        Check.Product(size, size, upper, inverse);
        var pace = new Pace(executor);
        for (int row = size - 1; row >= 0 && pace.Allows(0.5 * (size - row) * (size - row) + size); row--)
        {
            double* line = inverse.Row(row);
            inverse.Slice(row, 1).Clear();
            line[row] = 1;
            for (int later = row + 1; later < size; later++)
                SmallVectors.AddScaled(line + later, -upper[row, later], inverse.Row(later) + later, size - later);
            SmallVectors.Scale(line + row, 1 / upper[row, row], size - row);
        }
    }
}
