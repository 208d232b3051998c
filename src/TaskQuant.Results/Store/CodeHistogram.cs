using System.Text.Json.Nodes;
using TaskQuant.Bench;
using TaskQuant.Formats;

namespace TaskQuant.Results;

/// <summary>How often one output's codes came up, and how often they should have.</summary>
/// <param name="Width">The codes in each bin; the last may have fewer.</param>
/// <param name="Expected">Each bin's share of the frames.</param>
internal sealed record CodeHistogram(int Levels, int Width, long[] Counts, double[] Expected)
{
    private const int MostBins = 64;

    public static CodeHistogram Of(RunResult result, int output)
    {
        long[] counts = result.Tally.Histograms[output];
        int width = (counts.Length + MostBins - 1) / MostBins;
        return new CodeHistogram(
            counts.Length, width, [.. counts.Chunk(width).Select(bin => bin.Sum())],
            [.. result.Setup.ExpectedShares(output).Chunk(width).Select(bin => Math.Round(bin.Sum(), 9))]);
    }

    public static CodeHistogram FromJson(JsonNode json) => new(
        (int)json.Field("levels"), (int)json.Field("width"), [.. json.Field("counts").Items().Select(n => (long)n)],
        [.. json.Field("expected").AsArray().Select(share => (double?)share ?? 0)]);

    public JsonObject ToJson() => new()
    {
        ["levels"] = Levels,
        ["width"] = Width,
        ["counts"] = RunJson.Array(Counts.Select(count => (JsonNode)count)),
        ["expected"] = JsonNumbers.List(Expected),
    };
}
