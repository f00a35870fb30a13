using System.Text.Encodings.Web;
using System.Text.Json;

namespace SymNmf.Cli.Printing;

/// <summary>Writing JSON without reflection. Keys are promised to scripts: add to them, but never change one.</summary>
internal static class Json
{
    public static void Print(Terminal terminal, Action<Utf8JsonWriter> writeMembers)
    {
        using (var json = new Utf8JsonWriter(terminal.Output, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        terminal.Print("\n");
    }

    /// <summary>JSON has no infinity or NaN, so those are null. A measure that was not taken has no key.</summary>
    public static void WriteReal(this Utf8JsonWriter json, string key, double? value)
    {
        if (value is not { } number)
            return;
        json.WritePropertyName(key);
        WriteRealValue(json, number);
    }

    public static void WriteRealValue(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteNullValue();
    }

    /// <summary>An array under a key, or with no key inside another array.</summary>
    public static void WriteArray<TItem>(this Utf8JsonWriter json, string? key, IEnumerable<TItem> items, Action<Utf8JsonWriter, TItem> writeItem)
    {
        if (key is not null)
            json.WritePropertyName(key);
        json.WriteStartArray();
        foreach (TItem item in items)
            writeItem(json, item);
        json.WriteEndArray();
    }

    public static void WriteObjects<TItem>(this Utf8JsonWriter json, string key, IEnumerable<TItem> items, Action<TItem> writeMembers) => json.WriteArray(key, items, (writer, item) =>
    {
        writer.WriteStartObject();
        writeMembers(item);
        writer.WriteEndObject();
    });

    public static void WriteStrings(this Utf8JsonWriter json, string? key, IEnumerable<string> items) => json.WriteArray(key, items, static (writer, item) => writer.WriteStringValue(item));

    public static void WriteInput(this Utf8JsonWriter json, InputFacts input)
    {
        json.WriteString("format", Words.Of(input.Format));
        json.WriteString("kind", Words.Of(input.Kind));
        json.WriteBoolean("kindGuessed", input.KindReason is not null);
        json.WriteString("variable", input.Variable);
        json.WriteNumber("rows", input.Rows);
        json.WriteNumber("columns", input.Columns);
        json.WriteNumber("nonzeros", input.Nonzeros);
    }

    public static void WriteGraph(this Utf8JsonWriter json, GraphFacts graph, int vertices)
    {
        json.WriteNumber("vertices", vertices);
        json.WriteString("normalize", graph.IsNormalized ? "ncut" : "none");
        json.WriteReal("regularize", graph.Regularization ?? 0);
        json.WriteString("graph", graph.Description);
        if (graph.Similarity is not { } similarity)
            return;
        json.WriteString("similarity", Parsing.SimilarityWords.Of(similarity));
        json.WriteString("search", graph.IsApproximate ? "approximate" : "exact");
        json.WriteBoolean("standardized", graph.IsStandardized);
    }

    public static void WriteSeconds(this Utf8JsonWriter json, Timings seconds)
    {
        json.WriteStartObject("seconds");
        json.WriteReal("read", seconds.Read);
        json.WriteReal("graph", seconds.Graph);
        json.WriteReal("solve", seconds.Solve);
        json.WriteReal("total", seconds.Total);
        json.WriteEndObject();
    }

    public static void WriteRemarks(this Utf8JsonWriter json, InputFacts input, List<Warning> warnings)
    {
        json.WriteStrings("notes", input.Notes);
        json.WriteObjects("warnings", warnings, warning =>
        {
            json.WriteString("code", warning.Code);
            json.WriteString("message", warning.Message);
        });
    }
}
