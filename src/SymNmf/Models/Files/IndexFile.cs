using SymNmf.Neighbors;

namespace SymNmf.Models;

/// <summary>The neighbour index in a model's file.</summary>
internal static class IndexFile
{
    public static void Write(ModelWriter writer, PointIndexState state)
    {
        writer.Manifest.WriteStartObject("index");
        writer.Manifest.WriteBoolean("cosine", state.Metric == PointMetric.Cosine);
        writer.Manifest.WriteBoolean("sparse", state.IsSparse);
        writer.Manifest.WriteNumber("depth", state.Depth);
        writer.Manifest.WriteNumber("scale", state.Scale);
        writer.Manifest.WriteEndObject();
        writer.Array("index-starts", state.Starts);
        writer.Array("index-links", state.Links);
        writer.Array("index-values", state.Values);
        writer.Array("index-centre", state.Centre);
        writer.Array("index-parents", state.Parents);
    }

    public static PointIndex Read(ModelReader reader, int count)
    {
        Manifest index = reader.Manifest.Section("index");
        var state = new PointIndexState
        {
            Metric = index.Flag("cosine") ? PointMetric.Cosine : PointMetric.Euclidean,
            IsSparse = index.Flag("sparse"),
            Count = count,
            Depth = index.Integer("depth", 1, int.MaxValue),
            Scale = index.Number("scale"),
            Starts = reader.Vector<long>("index-starts"),
            Links = reader.Vector<int>("index-links"),
            Values = reader.Vector<float>("index-values"),
            Centre = reader.Vector<double>("index-centre"),
            Parents = reader.Vector<int>("index-parents"),
        };
        ModelReader.Require(state.Depth <= state.Starts.Length + state.Centre.Length, "its index lacks coordinates");
        reader.Hold(PointIndex.DerivedBytes(state));
        return PointIndex.Load(state);
    }
}
