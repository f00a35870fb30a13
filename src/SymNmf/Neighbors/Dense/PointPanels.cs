namespace SymNmf.Neighbors;

/// <summary>
/// A centred single-precision copy of the points, in panels of <see cref="Width"/> points stored coordinate by
/// coordinate. With the bias βᵢ, a little under ‖aᵢ‖²/2, the value βᵢ + βⱼ − aᵢ·aⱼ never exceeds half the true
/// squared distance, however it is rounded.
/// </summary>
internal readonly unsafe struct PointPanels(float* data, int count, int depth)
{
    /// <summary>A whole number of register tiles at every vector width.</summary>
    public const int Width = 48;

    // Covers products that underflow.
    private const double AbsoluteSlack = 1e-30;

    public int Count { get; } = count;

    public int Depth { get; } = depth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Panel(int panel)
    {
        Check.Within(panel, 1, Count);
        return data + (long)panel * (Depth + 1L) * Width;
    }

    public float* Biases(int panel) => Panel(panel) + (long)Depth * Width;

    public static PointPanels Pack(SearchRun run, DensePoints points)
    {
        int count = (int)((points.Count + (Width - 1L)) / Width), depth = points.Depth;
        var panels = new PointPanels(run.Arena.Allocate<float>(count * (depth + 1L) * Width), count, depth);
        double* centre = points.Centre(run);

        // Rounding the coordinates, a sum of `depth` products and the comparison err by under
        // (depth + 16)·2⁻²⁴·(‖aᵢ‖² + ‖aⱼ‖²)/2.
        double shrink = 1 - (depth + 16.0) * Precision<float>.Epsilon;
        run.Pass(count, 1, 16.0 * Width * depth, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            float* panel = panels.Panel(piece.Start), biases = panels.Biases(piece.Start);
            float* centred = (float*)piece.Scratch;
            for (int lane = 0; lane < Width; lane++)
            {
                long point = (long)piece.Start * Width + lane;
                bool exists = point < points.Count;
                double squares = exists ? points.Centred((int)point, centre, centred) : 0;
                biases[lane] = exists ? (float)(shrink * squares / 2 - AbsoluteSlack) : float.PositiveInfinity;
                for (int axis = 0; axis < depth; axis++)
                    panel[(long)axis * Width + lane] = exists ? centred[axis] : 0;
            }
        }, (long)depth * sizeof(float));
        return panels;
    }
}
