using System.Text.Json;

namespace SymNmf.Models;

/// <summary>An object in a model's manifest. A value that is missing or of the wrong type means damage.</summary>
internal readonly struct Manifest(JsonElement members)
{
    public bool Has(string name) => members.ValueKind == JsonValueKind.Object && members.TryGetProperty(name, out _);

    public Manifest Section(string name) => new(Get(name, JsonValueKind.Object));

    public string Text(string name) => TextOf(Get(name, JsonValueKind.String), name);

    public string[] Texts(string name) =>
        [.. Get(name, JsonValueKind.Array).EnumerateArray().Select(item => TextOf(item, name))];

    /// <summary>The place of the value among the words.</summary>
    public int Choice(string name, string[] words) =>
        Array.IndexOf(words, Text(name)) is >= 0 and int place ? place : throw Invalid(name);

    public bool Flag(string name) => Has(name) && members.GetProperty(name).ValueKind == JsonValueKind.True
        || Get(name, JsonValueKind.False).GetBoolean();

    public double Number(string name) =>
        Get(name, JsonValueKind.Number).TryGetDouble(out double value) ? value : throw Invalid(name);

    public long Long(string name) =>
        Get(name, JsonValueKind.Number).TryGetInt64(out long value) ? value : throw Invalid(name);

    public int Integer(string name, int least, int most) =>
        Long(name) is var value && value >= least && value <= most ? (int)value : throw Invalid(name);

    public Dictionary<string, string> ToDictionary()
    {
        Dictionary<string, string> texts = [];
        foreach (JsonProperty member in members.EnumerateObject())
            texts[Decode(() => member.Name, "properties")] = TextOf(member.Value, "properties");
        return texts;
    }

    private static string TextOf(JsonElement value, string name) => Decode(value.GetString, name);

    /// <summary>The parser finds another type, or broken Unicode, only when a string is asked for.</summary>
    private static string Decode(Func<string?> read, string name)
    {
        try
        {
            return read() ?? throw Invalid(name);
        }
        catch (InvalidOperationException)
        {
            throw Invalid(name);
        }
    }

    private static InvalidDataException Invalid(string name) =>
        ModelReader.Damaged($"its manifest has no valid '{name}'");

    private JsonElement Get(string name, JsonValueKind kind) =>
        Has(name) && members.GetProperty(name) is var value && value.ValueKind == kind ? value : throw Invalid(name);
}
