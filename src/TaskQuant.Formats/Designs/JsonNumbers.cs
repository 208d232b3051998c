using System.Text.Json.Nodes;

namespace TaskQuant.Formats;

/// <summary>Numbers as JSON, which has no NaN and no infinity.</summary>
internal static class JsonNumbers
{
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray List(IEnumerable<double> values) => [.. values.Select(value => Number(value))];

    public static JsonArray Rows(Matrix matrix) => [.. matrix.EnumerateRows().Select(row => (JsonNode)List(row))];
}
