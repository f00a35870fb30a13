using System.Text.Json;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Labels;

/// <summary>Reads labels as a JSON list, a list of communities, or an object from ids to labels.</summary>
internal static class JsonLabels
{
    private const string Forms = "Give a list of labels, a list of communities, or an object from ids to labels.";

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static string?[] Read(LineReader lines, ReadResult input)
    {
        ReadContext context = lines.Context;
        var text = new StringBuilder();
        while (lines.TryRead(out ReadOnlySpan<byte> line))
            text.Append(TextEncoding.Decode(line)).Append('\n');
        string json = text.ToString().Trim();

        // Python prints a list with single quotes, and NumPy prints an array without commas.
        if (json is ['[', .., ']'] && !json.AsSpan(1..^1).ContainsAny("\"[{"))
        {
            char[] separators = json.Contains(',', StringComparison.Ordinal) ? [','] : [' ', '\n'];
            string[] items = json[1..^1].Split(
                separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            return LabelsByOrder.Match([.. items.Select(item => item == "None" ? "" : item.Trim('\''))], input,
                context);
        }

        try
        {
            using var document = JsonDocument.Parse(json);
            return Match(document.RootElement, input, context);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw context.Error($"the JSON cannot be read as labels. {Forms}", error);
        }
    }

    private static string?[] Match(JsonElement root, ReadResult input, ReadContext context)
    {
        bool isList = root.ValueKind == JsonValueKind.Array;
        List<(string Name, JsonElement Value)> items = isList
            ? [.. root.EnumerateArray().Select((item, index) => ($"{index}", item))]
            : [.. root.EnumerateObject().Select(member => (member.Name, member.Value))];
        if (!isList && items is [(_, { ValueKind: JsonValueKind.Array or JsonValueKind.Object } only)])
            return Match(only, input, context);
        if (items is [(_, { ValueKind: JsonValueKind.Array }), ..])
        {
            return Communities.Match(
                items.ConvertAll(item => (item.Name, item.Value.EnumerateArray().Select(Text).ToArray())), input,
                    context);
        }

        return isList ? LabelsByOrder.Match(items.ConvertAll(item => Text(item.Value)), input, context)
            : LabelsById.Match(items.ConvertAll(item => new LabelRow(1, [item.Name, Text(item.Value)])), input, context)
                ?? throw context.Error($"the keys of the JSON object are not the ids of the input. {Forms}");
    }

    private static string Text(JsonElement value) =>
        value.ValueKind is JsonValueKind.Array or JsonValueKind.Object ? throw new JsonException() : value.ToString();
}
