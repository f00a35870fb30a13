using System.Text.Json;
using System.Text.Json.Serialization;

namespace SymNmf;

/// <summary>
/// Lets <see cref="JsonSerializer"/> keep a whole model, as the bytes of its file in a Base64 string.
/// </summary>
public sealed class ClusterModelJsonConverter : JsonConverter<ClusterModel>
{
    /// <inheritdoc/>
    public override ClusterModel Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var stream = new MemoryStream(reader.GetBytesFromBase64());
        return ClusterModel.Load(stream);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, ClusterModel value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);
        using var stream = new MemoryStream();
        value.Save(stream);
        writer.WriteBase64StringValue(stream.GetBuffer().AsSpan(0, (int)stream.Length));
    }
}
