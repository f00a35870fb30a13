using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SymNmf.Neighbors;

/// <summary>
/// Dense points, centred and stored as s · q, where q is a vector of 16-bit integers of length about 2¹⁵. That halves
/// the bytes and doubles the lanes of single precision. No dot product can overflow, and each is exact in any order.
/// </summary>
internal sealed unsafe class QuantizedMeasure : PairMeasure
{
    private const int LineCodes = 32;
    private const float CodeLength = short.MaxValue - 1;

    private readonly short* codes;
    private readonly Size* sizes;
    private readonly int depth;
    private readonly bool isWide;

    public QuantizedMeasure(SearchRun run, DensePoints points)
    {
        depth = (points.Depth + LineCodes - 1) & -LineCodes;
        isWide = run.Executor.UsesWideVectors && Avx512BW.IsSupported;
        codes = run.Arena.Allocate<short>((long)points.Count * depth);
        sizes = run.Arena.Allocate<Size>(points.Count);
        double* centre = points.Centre(run);
        run.Pass(points.Count, 256, 4.0 * depth, (in piece) =>
        {
            float* centred = (float*)piece.Scratch;
            for (int point = piece.Start; point < piece.End; point++)
                Encode(point, centred, Math.Sqrt(points.Centred(point, centre, centred)));
        }, (long)depth * sizeof(float));
    }

    public override double PairWork => depth;

    // Relative to the squared length, cancellation costs up to 5·10⁻⁷, and rounding 1.6·10⁻¹⁰ for each coordinate.
    public override float Resolution(int point) => 100 * (5e-7f + 1.6e-10f * depth) * sizes[point].Squares + 1e-24f;

    public override void Measure(int* rows, int rowCount, int* columns, int columnCount, float* keys, byte* scratch)
    {
        Check.That(columnCount is > 0 and <= Width);
        if (isWide)
            Measure<Shorts512>(rows, rowCount, columns, columnCount, keys);
        else if (Avx2.IsSupported)
            Measure<Shorts256>(rows, rowCount, columns, columnCount, keys);
        else
            Measure<Shorts128>(rows, rowCount, columns, columnCount, keys);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(
        float* keys, Vector128<int> dots, Size size, Vector128<float> steps, Vector128<float> squares)
    {
        Vector128<float> products = steps * size.Step * Vector128.ConvertToSingle(dots);
        (squares + Vector128.Create(size.Squares) - (products + products)).Store(keys);
    }

    [MethodImpl(Jit.Hot)]
    private void Encode(int point, float* centred, double length)
    {
        // A shorter point is as good as the centre, and the factor would overflow.
        float factor = length > 1e-30 ? (float)(CodeLength / length) : 0;
        short* code = Code(point);
        Vector<int> squares = default;
        for (int index = 0; index < depth; index += Vector<short>.Count)
        {
            Vector<int> low = Vector.ConvertToInt32Native(Vector.Round(Vector.Load(centred + index) * factor));
            Vector<float> upper = Vector.Load(centred + index + Vector<float>.Count);
            Vector<int> high = Vector.ConvertToInt32Native(Vector.Round(upper * factor));
            Vector.Narrow(low, high).Store(code + index);
            squares += low * low + high * high;
        }

        // Rounded as Store rounds, so that copies of a point have the key 0.
        float step = (float)(length / CodeLength);
        sizes[point] = new(step, step * step * Vector.Sum(squares));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private short* Code(int point) => codes + (long)point * depth;

    /// <summary>
    /// Four columns stay in the first-level cache while the rows pass by in pairs. The last point fills up a tile.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Measure<TVector>(int* rows, int rowCount, int* columns, int columnCount, float* keys)
        where TVector : unmanaged, IShortVector<TVector>
    {
        short** tile = stackalloc short*[4];
        float* columnSizes = stackalloc float[8];
        for (int column = 0; column < columnCount; column += 4)
        {
            for (int lane = 0; lane < 4; lane++)
            {
                int point = columns[Math.Min(column + lane, columnCount - 1)];
                tile[lane] = Code(point);
                (columnSizes[lane], columnSizes[lane + 4]) = (sizes[point].Step, sizes[point].Squares);
            }

            int first = rows == columns ? column + 1 : 0;
            if (column == 0)
                Sweep<TVector, On>(rows + first, rowCount - first, tile, columnSizes, keys + first * Width);
            else
                Sweep<TVector, Off>(rows + first, rowCount - first, tile, columnSizes, keys + first * Width + column);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Sweep<TVector, TCold>(int* rows, int rowCount, short** tile, float* columnSizes, float* keys)
        where TVector : unmanaged, IShortVector<TVector>
        where TCold : ISwitch
    {
        short* column0 = tile[0], column1 = tile[1], column2 = tile[2], column3 = tile[3];
        nint length = depth;
        for (int row = 0; row < rowCount; row += 2)
        {
            int next = Math.Min(row + 1, rowCount - 1);
            short* upper = Code(rows[row]), lower = Code(rows[next]);
            short* comingUpper = TCold.IsOn ? Code(rows[Math.Min(row + 4, rowCount - 1)]) : null;
            short* comingLower = TCold.IsOn ? Code(rows[Math.Min(row + 5, rowCount - 1)]) : null;
            Size upperSize = sizes[rows[row]], lowerSize = sizes[rows[next]];
            TVector upper0 = default, upper1 = default, upper2 = default, upper3 = default;
            TVector lower0 = default, lower1 = default, lower2 = default, lower3 = default;
            for (nint index = 0; index < length; index += TVector.Count)
            {
                if (TCold.IsOn)
                {
                    Prefetch.ToFirstLevel(comingUpper + index);
                    Prefetch.ToFirstLevel(comingLower + index);
                }

                TVector x = TVector.Load(upper + index), y = TVector.Load(lower + index);
                TVector other = TVector.Load(column0 + index);
                upper0 = TVector.AddProducts(upper0, x, other);
                lower0 = TVector.AddProducts(lower0, y, other);
                other = TVector.Load(column1 + index);
                upper1 = TVector.AddProducts(upper1, x, other);
                lower1 = TVector.AddProducts(lower1, y, other);
                other = TVector.Load(column2 + index);
                upper2 = TVector.AddProducts(upper2, x, other);
                lower2 = TVector.AddProducts(lower2, y, other);
                other = TVector.Load(column3 + index);
                upper3 = TVector.AddProducts(upper3, x, other);
                lower3 = TVector.AddProducts(lower3, y, other);
            }

            Vector128<float> steps = Vector128.Load(columnSizes), squares = Vector128.Load(columnSizes + 4);
            Store(keys + row * Width, TVector.Totals(upper0, upper1, upper2, upper3), upperSize, steps, squares);
            Store(keys + next * Width, TVector.Totals(lower0, lower1, lower2, lower3), lowerSize, steps, squares);
        }
    }

    /// <summary>A point's s, and its squared length s²‖q‖².</summary>
    private readonly record struct Size(float Step, float Squares);
}
