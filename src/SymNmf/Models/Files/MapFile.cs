using SymNmf.Graphs;

namespace SymNmf.Models;

/// <summary>The saved form of a <see cref="VectorMap"/> into a space of so many coordinates.</summary>
internal static class MapFile
{
    public const string Key = "map";

    // The words are part of the format. A linear map has none, as in version 1.
    private static readonly string[] Maps = ["embedding", "profile"];

    public static void Write(ModelWriter writer, VectorMap map, int width)
    {
        switch (map)
        {
            case PointMap linear:
                writer.Array<double>("scales", linear.Scales);
                writer.Array("projection", linear.Projection?.Values ?? default, width);
                break;
            case Centring centring:
                writer.Manifest.WriteString(Key, Maps[0]);
                writer.Array<double>("centre", centring.Centre);
                break;
            case Profiling profiling:
                writer.Manifest.WriteString(Key, Maps[1]);
                writer.Manifest.WriteNumber("total", profiling.Depth);
                writer.Array<double>("centre", profiling.Centre);
                writer.Array("projection", profiling.Projection.Values, width);
                break;
        }
    }

    public static VectorMap Read(ModelReader reader, int width)
    {
        if (!reader.Manifest.Has(Key))
        {
            double[] scales = reader.Nonnegative("scales");
            RowMajorMatrix<double>? linear = ReadProjection(reader, width);
            ModelReader.Require(
                scales.Length == 0 || (scales.Length == width && linear is null), "its scales do not fit its points");
            return new PointMap(scales, linear);
        }

        double[] centre = reader.Array<double>("centre");
        ModelReader.Require(
            centre.Length == width && centre.All(double.IsFinite), "its centre does not fit its points");
        if (reader.Manifest.Choice(Key, Maps) == 0)
            return new Centring(centre);
        double total = reader.Manifest.Number("total");
        RowMajorMatrix<double>? projection = ReadProjection(reader, width);
        ModelReader.Require(projection is not null && total > 0 && double.IsFinite(total), "it cannot place a profile");
        return new Profiling(total, projection!, centre);
    }

    private static RowMajorMatrix<double>? ReadProjection(ModelReader reader, int width)
    {
        BorrowedMemory<double> entries = reader.Matrix<double>("projection", width, out int rows);
        RowMajorMatrix<double>? projection = rows == 0 ? null : new(entries, rows, width);
        ModelReader.Require(double.IsFinite(projection?.Sum() ?? 0), "its projection is not finite");
        return projection;
    }
}
