using System.Text.Json;
using System.Text.Json.Nodes;
using TaskQuant.Bench;
using TaskQuant.Formats;
using TaskQuant.Theory;

namespace TaskQuant.Results;

/// <summary>What `run --json` prints. Scripts rely on every field: add, but never rename or remove.</summary>
internal static class RunJson
{
    /// <param name="run">The run's number in the store, if it was stored.</param>
    public static JsonObject Of(RunResult result, long? run, bool matrices = true)
    {
        (RunSetup setup, Score? score) = (result.Setup, result.Score);
        Prediction prediction = setup.Design.Prediction;
        return new JsonObject
        {
            ["run"] = run,
            ["task"] = setup.Job.Task.Name,
            ["board"] = setup.Address,
            ["seed"] = setup.Job.Seed,
            ["live"] = setup.Job.Live is not null,
            ["ending"] = Name(result.Ending),
            ["frames"] = result.Tally.Frames,
            ["framesLost"] = result.Tally.FramesLost,
            ["framesPerSecond"] = Math.Round(result.FramesPerSecond, 1),
            ["link"] = new JsonObject
            {
                ["damagedRequests"] = result.Losses.DamagedRequests,
                ["damagedReplies"] = result.Losses.DamagedReplies,
                ["skippedFrames"] = result.Losses.SkippedFrames,
            },
            ["design"] = DesignFile.ToJson(setup.Design, matrices),
            ["calibration"] = BoardJson.Rows(setup.Calibration),
            ["mse"] = Numbers(
                ("achieved", score?.Mse), ("predicted", setup.Design.Mse), ("unquantized", score?.Unquantized)),
            ["distortion"] = Numbers(
                ("achieved", score?.Distortion), ("low", score?.Low), ("high", score?.High),
                ("predicted", prediction.Distortion), ("closedForm", prediction.ClosedForm),
                ("lowerBound", prediction.LowerBound)),
            ["budget"] = result.Budget is not ErrorBudget budget ? null : Numbers(
                ("mmse", budget.Mmse), ("quantization", budget.Quantization), ("clipping", budget.Clipping),
                ("wordLengths", budget.WordLengths), ("analogNoise", budget.AnalogNoise),
                ("unexplained", budget.Unexplained)),
            ["targets"] = Array(setup.Job.Task.TargetNames.Select((name, t) => new JsonObject
            {
                ["name"] = name,
                ["mse"] = JsonNumbers.Number(score?.TargetMse[t]),
                ["unquantized"] = JsonNumbers.Number(score?.TargetUnquantized[t]),
            })),
            ["clipping"] = Array(
                result.Clipping.Select(output => Numbers(("rate", output.Rate), ("expected", output.Expected)))),
            ["verdict"] = Name(result.Verdict),
            ["findings"] = Sentences(result.Findings),
        };
    }

    public static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static JsonArray Array(IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonArray Sentences(IEnumerable<string> sentences) =>
        Array(sentences.Select(sentence => (JsonNode)sentence));

    public static JsonObject Numbers(params (string Name, double? Value)[] fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Name, JsonNumbers.Number(field.Value))));
}
