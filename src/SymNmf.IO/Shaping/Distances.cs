using SymNmf.IO.Building;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Shaping;

/// <summary>Recognises a matrix of distances, and turns one into the graph that its points would give.</summary>
internal static class Distances
{
    private const int ScaleNeighbor = 7;
    private const int RowsJudged = 24;

    /// <summary>
    /// Distances have a zero diagonal and hardly another zero, but so has a kernel without its diagonal. What tells
    /// them apart is whose row is more like a given row: that of its smallest entry, or that of its largest.
    /// </summary>
    public static bool LookLike<T>(StoredMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        int size = matrix.Rows, judged = Math.Min(size, RowsJudged), votes = 0;
        if (size < 5 || (matrix is CsrMatrix<T> sparse && sparse.ColumnIndices.Length < 0.4 * size * (size - 1.0)))
            return false;
        bool isTriangle = IsTriangle(matrix);
        for (int sample = 0; sample < judged; sample++)
        {
            int row = (int)((long)sample * size / judged), nearest = -1, farthest = -1, zeros = 0;
            (double least, double most) = (double.PositiveInfinity, 0);
            for (int column = 0; column < size; column++)
            {
                double value = At(matrix, row, column, isTriangle);
                if (value < 0 || (column == row && value > 1e-6))
                    return false;
                zeros += value == 0 ? 1 : 0;
                (least, nearest) = column != row && value < least ? (value, column) : (least, nearest);
                (most, farthest) = value > most ? (value, column) : (most, farthest);
            }

            if (farthest >= 0 && zeros <= 2 + size / 10)
                votes += Gap(matrix, row, nearest, isTriangle) < Gap(matrix, row, farthest, isTriangle) ? 1 : 0;
        }

        return 3 * votes > 2 * judged;
    }

    /// <summary>
    /// Joins each item to its ⌊log₂ n⌋ + 1 nearest with the weight exp(−d²/(σᵢσⱼ)), where σ is the distance to the
    /// seventh nearest (Zelnik-Manor and Perona). In a sparse matrix, only stored entries are distances.
    /// </summary>
    public static ReadResult<T> ToSimilarities<T>(ReadResult<T> input, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        StoredMatrix<T> matrix = input.Matrix;
        int size = matrix.Rows, neighbors = BitOperations.Log2((uint)size) + 1;
        if (size != matrix.Columns || matrix is CsrMatrix<T> { IsPattern: true })
        {
            throw context.Error("distances are a square matrix, or edges with a column of distances, and this is "
                + (size == matrix.Columns ? "a graph whose edges are all alike." : $"{size} x {matrix.Columns}.")
                + (context.Options.Earlier is null ? " If it is SciPy's condensed form, apply squareform first."
                    : " Give the distances among all the items: the fitted ones first, and then the new."));
        }

        var edges = new EntryList<T>(isPattern: false, context);
        LargeArray<double> scales = context.Allocate<double>(size);
        var nearest = new (double Distance, int Column)[Math.Max(neighbors, ScaleNeighbor)];
        bool isTriangle = matrix is RowMajorMatrix<T> && IsTriangle(matrix);
        for (int row = 0; row < size; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            int found = FindNearest(input, row, isTriangle, nearest, out double leastPositive, context);
            scales[row] = found == 0 ? 0
                : Math.Max(nearest[Math.Min(found, ScaleNeighbor) - 1].Distance, leastPositive);
            foreach ((double distance, int column) in nearest.AsSpan(0, Math.Min(found, neighbors)))
                edges.Add(row, column, distance);
        }

        Weigh(edges, scales);
        int notes = context.Notes.Count;
        ReadResult<T> result = input.With(CsrBuilder<T>.Build(edges, size, size, Symmetry.Undirected, context));
        context.Notes.RemoveRange(notes, context.Notes.Count - notes);
        context.Notes.Add($"The distances became self-tuning similarities to each item's {neighbors} nearest.");
        return result;
    }

    private static void Weigh<T>(EntryList<T> edges, LargeArray<double> scales)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int chunk = 0; chunk < edges.Positions.ChunkCount; chunk++)
        {
            Span<Position> positions = edges.Positions.Chunk(chunk);
            Span<T> values = edges.Values!.Chunk(chunk);
            for (int edge = 0; edge < values.Length; edge++)
            {
                (double one, double other) = (scales[positions[edge].Row], scales[positions[edge].Column]);
                double distance = double.CreateTruncating(values[edge]);
                double exponent = distance == 0 ? 0 : distance / one * (distance / (other > 0 ? other : one));
                values[edge] = T.CreateTruncating(double.IsNaN(exponent) ? 0 : Math.Exp(-exponent));
            }
        }
    }

    /// <summary>Fills <paramref name="nearest"/> in ascending order, and returns how many it holds.</summary>
    private static int FindNearest<T>(
        ReadResult<T> input, int row, bool isTriangle, (double Distance, int Column)[] nearest,
            out double leastPositive,
        ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var sparse = input.Matrix as CsrMatrix<T>;
        ReadOnlySpan<int> columns = sparse is null ? default : sparse.RowColumns(row);
        ReadOnlySpan<T> values = sparse is null ? ((RowMajorMatrix<T>)input.Matrix).Row(row) : sparse.RowValues(row);
        (int found, leastPositive) = (0, 0);
        for (int entry = 0; entry < values.Length; entry++)
        {
            int column = sparse is null ? entry : columns[entry];
            double distance = isTriangle ? At(input.Matrix, row, column, true) : double.CreateTruncating(values[entry]);
            if (column == row)
                continue;

            // Rounding leaves cosine distances a little below 0.
            distance = distance >= -1e-6 ? Math.Max(distance, 0) : throw context.Error(
                $"entry ({input.RowName(row)}, {input.RowName(column)}) is negative, so it is no distance.");
            leastPositive = distance > 0 && (leastPositive == 0 || distance < leastPositive) ? distance : leastPositive;
            if (found == nearest.Length && distance >= nearest[^1].Distance)
                continue;
            int place = found == nearest.Length ? found - 1 : found++;
            for (; place > 0 && nearest[place - 1].Distance > distance; place--)
                nearest[place] = nearest[place - 1];
            nearest[place] = (distance, column);
        }

        return found;
    }

    /// <summary>Whether only one triangle is filled in, as its first or last row shows.</summary>
    private static bool IsTriangle<T>(StoredMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T> =>
        Array.Exists([0, matrix.Rows - 1], row =>
            Enumerable.Range(0, matrix.Columns).All(column => matrix[row, column] == T.Zero));

    private static double At<T>(StoredMatrix<T> matrix, int row, int column, bool isTriangle)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        double.CreateTruncating(isTriangle ? T.MaxMagnitude(matrix[row, column], matrix[column, row])
            : matrix[row, column]);

    private static double Gap<T>(StoredMatrix<T> matrix, int one, int other, bool isTriangle)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double gap = 0;
        for (int column = 0; column < matrix.Columns; column++)
        {
            if (column != one && column != other)
                gap += Math.Abs(At(matrix, one, column, isTriangle) - At(matrix, other, column, isTriangle));
        }

        return gap;
    }
}
