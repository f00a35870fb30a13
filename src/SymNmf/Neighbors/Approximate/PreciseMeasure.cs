namespace SymNmf.Neighbors;

/// <summary>Keys from the differences of the original coordinates: slow, but free of cancellation.</summary>
internal sealed unsafe class PreciseMeasure(PointSet points) : PairMeasure
{
    public override double PairWork => points.KeyWork;

    public override float Resolution(int point) => 0;

    [MethodImpl(Jit.Hot)]
    public override void Measure(int* rows, int rowCount, int* columns, int columnCount, float* keys, byte* scratch)
    {
        for (int row = 0; row < rowCount; row++, keys += Width)
        {
            int end = rows == columns ? Math.Min(row, columnCount) : columnCount;
            for (int column = 0; column < end; column++)
                keys[column] = (float)points.SquaredDistance(points.Key(rows[row], columns[column]));
        }
    }
}
