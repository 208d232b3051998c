using System.Reflection;
using System.Text.Json.Nodes;
using TaskQuant.Bench;
using TaskQuant.Formats;

namespace TaskQuant.Results;

/// <summary>What is known of a run before its board answers.</summary>
/// <param name="Settings">As a settings file would give them.</param>
internal sealed record RunHeading(Job Job, string Address, JsonObject Settings, DateTimeOffset Started)
{
    public static string ProductVersion { get; } =
        typeof(RunHeading).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The fields of <see cref="RunJson"/> for a run that has no result, or none yet.</summary>
    /// <param name="setup">Null if it never came to streaming.</param>
    public JsonObject Summary(string ending, RunSetup? setup, Checkpoint now, params string[] findings) => new()
    {
        ["run"] = null,
        ["task"] = Job.Task.Name,
        ["board"] = Address,
        ["seed"] = Job.Seed,
        ["live"] = Job.Live is not null,
        ["ending"] = ending,
        ["frames"] = now.Frames,
        ["framesLost"] = now.FramesLost,
        ["framesPerSecond"] = now.Seconds > 0 ? Math.Round(now.Frames / now.Seconds, 1) : 0,
        ["link"] = null,
        ["design"] = setup is null ? null : DesignFile.ToJson(setup.Design, matrices: false),
        ["calibration"] = setup is null ? null : BoardJson.Rows(setup.Calibration),
        ["mse"] = RunJson.Numbers(
            ("achieved", now.Score?.Mse), ("predicted", setup?.Design.Mse), ("unquantized", now.Score?.Unquantized)),
        ["distortion"] = RunJson.Numbers(
            ("achieved", now.Score?.Distortion), ("low", now.Score?.Low), ("high", now.Score?.High),
            ("predicted", setup?.Design.Prediction.Distortion), ("closedForm", setup?.Design.Prediction.ClosedForm),
            ("lowerBound", setup?.Design.Prediction.LowerBound)),
        ["budget"] = null,
        ["targets"] = RunJson.Array(Job.Task.TargetNames.Select((name, t) => new JsonObject
        {
            ["name"] = name,
            ["mse"] = JsonNumbers.Number(now.Score?.TargetMse[t]),
            ["unquantized"] = JsonNumbers.Number(now.Score?.TargetUnquantized[t]),
        })),
        ["clipping"] = new JsonArray(),
        ["verdict"] = RunJson.Name(Verdict.None),
        ["findings"] = RunJson.Sentences(findings),
    };
}
