using System.Text.Json.Nodes;

namespace TaskQuant.Results;

/// <summary>Reads JSON that we wrote, in which a missing part means that the store is damaged.</summary>
internal static class StoredJson
{
    public static JsonNode Present(this JsonNode? json) => json ?? throw new FormatException("A value is missing.");

    public static JsonNode Field(this JsonNode json, string name) => json[name].Present();

    public static IEnumerable<JsonNode> Items(this JsonNode json) => json.AsArray().Select(Present);
}
