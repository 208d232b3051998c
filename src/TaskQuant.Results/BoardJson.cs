using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using TaskQuant.Bench;
using TaskQuant.Protocol;

namespace TaskQuant.Results;

/// <summary>A board's identity and calibration, as JSON.</summary>
internal static partial class BoardJson
{
    public static JsonObject Of(BoardDescription board) =>
        JsonSerializer.SerializeToNode(board, Context.Default.BoardDescription)!.AsObject();

    /// <summary>What was measured for each output, in ADC codes; null if the board was not calibrated.</summary>
    public static JsonArray? Rows(Calibration calibration) => calibration.Measured is null
        ? null
        : RunJson.Array(calibration.Measured.Select(row =>
            RunJson.Numbers(
                ("gain", row.Gain), ("offset", row.Offset), ("noise", row.Noise), ("residual", row.Residual))));

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, IgnoreReadOnlyProperties = true)]
    [JsonSerializable(typeof(BoardDescription))]
    private sealed partial class Context : JsonSerializerContext;
}
