using System.Text.Json.Nodes;
using TaskQuant.Bench;

namespace TaskQuant.Results;

/// <summary>Reads what `run --json` prints, whether it has just been made or comes from the store.</summary>
internal sealed record RunSummary(DateTimeOffset Started, JsonObject Json)
{
    /// <summary>The ending of a run that is still going, or whose process was killed.</summary>
    public const string Unfinished = "unfinished";

    public long? Run { get; } = (long?)Json["run"];

    public string Task { get; } = Json["task"]!.GetValue<string>();

    public string Board { get; } = Json["board"]!.GetValue<string>();

    public string Ending { get; } = Json["ending"]!.GetValue<string>();

    public string Verdict { get; } = Json["verdict"]!.GetValue<string>();

    public bool Live { get; } = (bool)Json["live"]!;

    public long Frames { get; } = (long)Json["frames"]!;

    public long FramesLost { get; } = (long)Json["framesLost"]!;

    public double FramesPerSecond { get; } = (double)Json["framesPerSecond"]!;

    public double? Achieved => Number("distortion", "achieved");

    public double? Predicted => Number("distortion", "predicted");

    /// <summary>Such as "waterfilling, 8 bits"; empty if the run never had a design.</summary>
    public string Design => Json["design"] is JsonNode design ? NameOf($"{design["method"]}", (int)design["bits"]!) : "";

    public bool Finished => Ending == RunJson.Name(Bench.Ending.Finished);

    public bool BoardFailed => Ending == RunJson.Name(Bench.Ending.BoardFailed);

    public bool VerdictFailed => Verdict == RunJson.Name(Bench.Verdict.Fail);

    /// <summary>One word: the verdict, unless the way the run ended says more.</summary>
    public string Outcome => VerdictFailed && !BoardFailed ? Verdict : !Finished ? Ending : Live ? "live" : Verdict;

    public IEnumerable<string> Findings => Json["findings"]!.AsArray().Select(finding => (string)finding!);

    public IEnumerable<JsonNode> Targets => Json["targets"]!.AsArray().OfType<JsonNode>();

    public IEnumerable<Clipping> Clipping => Json["clipping"]!.AsArray()
        .Select(output => new Clipping((double?)output!["rate"] ?? 0, (double?)output["expected"] ?? 0));

    public static string NameOf(string method, int bits) => $"{method}, {Formats.Wording.Count(bits, "bit")}";

    public double? Number(string group, string name) => (double?)Json[group]?[name];
}
