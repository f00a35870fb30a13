using System.Text.Json;

namespace SymNmf.Models;

/// <summary>
/// The saved form of a model, which docs/models.md describes. Every later release must read every version.
/// </summary>
internal static class ModelFile
{
    private const string Format = "symnmf-model";
    private const int LatestVersion = 3;

    // The words are part of the format. Their order is that of the enum.
    private static readonly string[] Kinds = ["graph", "points", "documents"];

    public static void Write(Stream stream, ModelState state)
    {
        using var writer = new ModelWriter(stream);
        Utf8JsonWriter manifest = writer.Manifest;
        manifest.WriteString("format", Format);
        manifest.WriteNumber("version", state.Space.FormatVersion);
        manifest.WriteString("kind", Kinds[(int)state.Space.Kind]);
        manifest.WriteNumber("clusters", state.ClusterCount);
        manifest.WriteNumber("shares", state.Voters.Width);
        writer.Array<int>("labels", state.Labels);
        writer.Array("clusters", state.Voters.Clusters, state.Voters.Width);
        writer.Array("shares", state.Voters.Shares, state.Voters.Width);
        state.Space.Write(writer);
        SettingsFile.Write(manifest, state.Settings);
        manifest.WriteStartObject("properties");
        foreach ((string name, string value) in state.Properties)
            manifest.WriteString(name, value);
        manifest.WriteEndObject();
        if (state.Names is { } names)
        {
            manifest.WriteStartArray("names");
            foreach (string name in names)
                manifest.WriteStringValue(name);
            manifest.WriteEndArray();
        }

        writer.Finish();
    }

    public static ModelState Read(Stream stream, long memoryLimit)
    {
        using var reader = new ModelReader(stream, memoryLimit);
        Manifest manifest = reader.Manifest;
        if (!manifest.Has("format") || manifest.Text("format") != Format)
            throw ModelReader.NotAModel();
        int version = manifest.Integer("version", 1, int.MaxValue);
        if (version > LatestVersion)
        {
            throw new InvalidDataException(
                $"The model is in format version {version}, and this release reads up to {LatestVersion}. "
                + "Use a newer release.");
        }

        int[] labels = reader.Array<int>("labels");
        int clusters = manifest.Integer("clusters", 1, labels.Length);
        ModelReader.Require(!labels.AsSpan().ContainsAnyExceptInRange(-1, clusters - 1), "a label is no cluster");
        Voters voters = ReadVoters(reader, clusters);
        var kind = (ModelKind)manifest.Choice("kind", Kinds);
        bool fits = kind == ModelKind.Graph ? voters.Count == labels.Length : voters.Count <= labels.Length;
        ModelReader.Require(fits, "its memberships do not fit its labels");
        ItemSpace space = kind switch
        {
            ModelKind.Graph => GraphSpace.Read(reader, version, voters.Count, clusters),
            ModelKind.Documents when !manifest.Has(MapFile.Key) =>
                DocumentSpace.Read(reader, version, voters, clusters),
            _ => PointSpace.Read(reader, voters.Count, clusters),
        };
        ModelReader.Require(space.Kind == kind, "its map does not fit its kind");
        string[]? names = manifest.Has("names") ? manifest.Texts("names") : null;
        ModelReader.Require(
            names is null || names.Length == space.Columns, "it does not have one name for each column");
        return new(clusters, labels, voters, space, SettingsFile.Read(manifest))
        {
            Names = names,
            Properties = manifest.Section("properties").ToDictionary(),
        };
    }

    [MethodImpl(Jit.Hot)]
    private static Voters ReadVoters(ModelReader reader, int clusterCount)
    {
        int width = reader.Manifest.Integer("shares", 1, 1024);
        BorrowedMemory<int> clusters = reader.Matrix<int>("clusters", width, out int count);
        BorrowedMemory<float> shares = reader.Matrix<float>("shares", width, out int rows);
        ModelReader.Require(count > 0 && rows == count, "its shares do not fit its clusters");
        for (long entry = 0; entry < clusters.Length; entry++)
        {
            bool isValid = clusters[entry] >= -1 && clusters[entry] < clusterCount && shares[entry] is >= 0 and <= 1;
            ModelReader.Require(isValid, "a membership is out of range");
        }

        return new(count, width, clusters, shares);
    }
}
