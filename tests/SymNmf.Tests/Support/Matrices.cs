using SymNmf.IO;

namespace SymNmf.Tests.Support;

/// <summary>Test matrices as Math.NET holds them, which is also the independent reference, and conversions to our types.</summary>
internal static class Matrices
{
    public static Dense Uniform(int rows, int columns, int seed, double low = 0)
    {
        var random = new Random(seed);

        // Single-precision values, so that both precisions hold the same matrix.
        return Dense.Build.Dense(rows, columns, (_, _) => (float)(low + (1 - low) * random.NextDouble()));
    }

    public static Dense Symmetric(int size, int seed, double density = 1, double low = 0)
    {
        var random = new Random(seed + 1);

        // Not by Map, which runs in parallel and would share the generator between threads.
        Dense values = Uniform(size, size, seed, low), lower = Dense.Build.Dense(size, size, (row, column) => column <= row && random.NextDouble() < density ? values[row, column] : 0);
        return lower + lower.StrictlyLowerTriangle().Transpose();
    }

    /// <summary>An unweighted graph in which vertex v belongs to group v mod <paramref name="groups"/>.</summary>
    public static Dense Planted(int size, int groups, int seed, double inside = 0.3, double outside = 0.01)
    {
        var random = new Random(seed);
        Dense lower = Dense.Build.Dense(size, size, (row, column) => column < row && random.NextDouble() < (row % groups == column % groups ? inside : outside) ? 1 : 0);
        return lower + lower.Transpose();
    }

    /// <summary>The same kind of graph, made sparse so that it can be large.</summary>
    public static SymmetricOperator<T> LargePlanted<T>(int size, int groups, int degree, int seed) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(seed);
        SortedSet<int>[] neighbours = [.. Enumerable.Range(0, size).Select(_ => new SortedSet<int>())];
        for (int edge = 0; edge < size * degree / 2; edge++)
        {
            int from = random.Next(size), to = random.NextDouble() < 0.15 ? random.Next(size) : random.Next(size / groups) * groups + from % groups;
            neighbours[from].Add(to);
            neighbours[to].Add(from);
        }

        int[] starts = new int[size + 1];
        for (int row = 0; row < size; row++)
            starts[row + 1] = starts[row] + neighbours[row].Count;
        return SparseSymmetric.FromPattern<T>(starts, neighbours.SelectMany(row => row).ToArray()).Normalize();
    }

    public static Dense Cliques(params int[] sizes)
    {
        int[] group = [.. sizes.SelectMany((size, index) => Enumerable.Repeat(index, size))];
        return Dense.Build.Dense(group.Length, group.Length, (row, column) => row != column && group[row] == group[column] ? 1 : 0);
    }

    public static Dense Golden(string name) => MatrixFile.Read(Path.Join(AppContext.BaseDirectory, "golden", name + ".mtx")).Matrix.ToDense();

    public static Dense NormalizedCut(Dense a, double regularization = 0)
    {
        a = a - Dense.Build.DiagonalOfDiagonalVector(a.Diagonal());
        double[] degrees = a.RowSums().ToArray();
        double addend = regularization * degrees.Average();
        return a.MapIndexed((row, column, value) => value == 0 ? 0 : value / Math.Sqrt((degrees[row] + addend) * (degrees[column] + addend)));
    }

    /// <summary>The Frobenius norm. Math.NET's forms A·Aᵀ, which for a tall matrix takes gigabytes.</summary>
    public static double Norm(this Dense matrix) => Math.Sqrt(matrix.Enumerate().Sum(value => value * value));

    public static T[] ToValues<T>(this Dense matrix) where T : INumberBase<T> => Array.ConvertAll(matrix.ToRowMajorArray(), T.CreateChecked);

    public static RowMajorMatrix<T> ToRowMajor<T>(this Dense matrix) where T : unmanaged, IFloatingPointIeee754<T> => new(matrix.ToValues<T>(), matrix.RowCount, matrix.ColumnCount);

    public static CsrMatrix<T> ToCsr<T>(this Dense matrix, bool wide = false, bool pattern = false, bool reversed = false) where T : unmanaged, IFloatingPointIeee754<T>
    {
        List<int> starts = [0], columns = [];
        List<T> values = [];
        for (int row = 0; row < matrix.RowCount; row++)
        {
            int[] stored = [.. Enumerable.Range(0, matrix.ColumnCount).Where(column => matrix[row, column] != 0)];
            if (reversed)
                Array.Reverse(stored);
            columns.AddRange(stored);
            values.AddRange(stored.Select(column => T.CreateChecked(matrix[row, column])));
            starts.Add(columns.Count);
        }

        RowOffsets offsets = wide ? starts.Select(start => (long)start).ToArray() : (RowOffsets)starts.ToArray();
        return new(matrix.RowCount, matrix.ColumnCount, offsets, columns.ToArray(), pattern ? null : values.ToArray());
    }

    public static SymmetricOperator<T> ToOperator<T>(this Dense matrix, bool sparse) where T : unmanaged, IFloatingPointIeee754<T> =>
        sparse ? matrix.ToCsr<T>().AsSymmetric() : matrix.ToRowMajor<T>().AsSymmetric();

    public static SymmetricOperator<double> ToOperator(this Dense matrix, bool sparse = false) => matrix.ToOperator<double>(sparse);

    /// <summary>The side that must not be read holds NaN.</summary>
    public static SymmetricOperator<T> ToOperator<T>(this Dense matrix, SymmetricStorage storage) where T : unmanaged, IFloatingPointIeee754<T>
    {
        List<T> values = [];
        for (int row = 0; row < matrix.RowCount; row++)
        {
            for (int column = 0; column < matrix.RowCount; column++)
            {
                if (storage == SymmetricStorage.Full || (storage is SymmetricStorage.Lower or SymmetricStorage.PackedLower ? column <= row : column >= row))
                    values.Add(T.CreateChecked(matrix[row, column]));
                else if (storage is SymmetricStorage.Lower or SymmetricStorage.Upper)
                    values.Add(T.NaN);
            }
        }

        return DenseSymmetric.FromValues<T>(values.ToArray(), matrix.RowCount, storage);
    }

    public static Dense ToDense<T>(this StoredMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T> =>
        Dense.Build.Dense(matrix.Rows, matrix.Columns, (row, column) => double.CreateChecked(matrix[row, column]));

    public static Dense ToDense<T>(this MatrixView<T> matrix) where T : unmanaged, INumberBase<T> =>
        Dense.Build.Dense(matrix.Rows, matrix.Columns, (row, column) => double.CreateChecked(matrix[row, column]));

    /// <summary>Copies a matrix into an arena, followed by NaN so that a read past the end shows.</summary>
    public static unsafe MatrixView<T> Place<T>(this Arena arena, Dense matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        MatrixView<T> view = arena.Poisoned<T>(matrix.RowCount, matrix.ColumnCount);
        matrix.ToValues<T>().CopyTo(new Span<T>(view.Data, (int)view.Length));
        return view;
    }

    public static unsafe MatrixView<T> Poisoned<T>(this Arena arena, int rows, int columns) where T : unmanaged, IFloatingPointIeee754<T>
    {
        MatrixView<T> view = arena.Matrix<T>(rows, columns);
        new Span<T>(view.Data, (int)view.Length + 64 / sizeof(T)).Fill(T.NaN);
        return view;
    }
}
