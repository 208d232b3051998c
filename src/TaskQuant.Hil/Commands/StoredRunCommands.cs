using System.CommandLine;
using System.Text;
using TaskQuant.Formats;
using TaskQuant.Results;

namespace TaskQuant.Hil;

/// <summary>The commands that look back at one run.</summary>
internal static class StoredRunCommands
{
    public static Command Report() => Create(
        "report", "Write a stored run as one HTML file [default: run-ID.html].", nameof(Settings.Out), WriteReport);

    public static Command Export() => Create(
        "export", "Write a stored run's estimates and codes as .csv or .npy [default: run-ID.csv].",
        nameof(Settings.Out), WriteFrames);

    public static Command Replay() => Create(
        "replay", "Decode a stored run's codes again, and check that they give its figures.",
        nameof(Settings.Json), DecodeAgain);

    private static Command Create(
        string name, string help, string option, Func<StoreReader, StoredRun, Settings, int> action)
    {
        var id = new Argument<string>("ID") { Description = "A number from 'taskquant runs', or 'last'" };
        string[] options = [nameof(Settings.State), option];
        Command command = SettingsCommand.Create(name, help, Topic.None, options, (source, parsed) =>
        {
            Settings settings = source.Load();
            using var store = new StoreReader(settings.StateFolder());
            return action(store, Find(store, parsed.GetRequiredValue(id)), settings);
        });
        command.Add(id);
        return command;
    }

    private static StoredRun Find(StoreReader store, string id)
    {
        if (store.Latest(1) is not [{ Run: long last }])
            throw new InputException(RunsCommand.NoRunsIn(store.Path));
        return (id == "last" ? store.Find(last) : long.TryParse(id, out long number) ? store.Find(number) : null)
            ?? throw new InputException(
                $"There is no run {Wording.Quote(id)} in {store.Path}: the last is {last}. See 'taskquant runs'.");
    }

    // An Out in the settings file is meant for `run`.
    private static string OutPath(Settings settings, string otherwise) =>
        settings.OriginOf(nameof(Settings.Out)) == Origin.Flag ? settings.Out! : otherwise;

    private static int WriteReport(StoreReader store, StoredRun run, Settings settings)
    {
        string path = OutPath(settings, $"run-{run.Id}.html");
        if (!InputFile.HasEnding(path, ".html") && !InputFile.HasEnding(path, ".htm"))
            throw new InputException($"A report is written as .html, and {path} is not. Change the ending of --out.");
        OutputFile.Replace(path, file => file.Write(Encoding.UTF8.GetBytes(RunReport.Of(run))));
        Terminal.Print([$"Wrote {path}"]);
        return Exit.Done;
    }

    private static int WriteFrames(StoreReader store, StoredRun run, Settings settings)
    {
        string path = OutPath(settings, $"run-{run.Id}.csv");
        long frames = Results.Export.Write(store, run, path);
        string columns = Wording.List(Results.Export.Columns(run), most: 24);
        Terminal.Print([$"Wrote {Wording.Count(frames, "frame")} to {path}: {columns}"]);
        if (Results.Replay.Shortfall(run, frames) is string shortfall)
            Terminal.Note(shortfall);
        return Exit.Done;
    }

    private static int DecodeAgain(StoreReader store, StoredRun run, Settings settings)
    {
        var replay = Results.Replay.Of(store, run);
        if (settings.Json)
            Terminal.Print(replay.ToJson());
        else
            Terminal.Print(Figure.Table(Rows(replay)));
        return replay.Matches == false ? Exit.Failed : Exit.Done;
    }

    private static IEnumerable<string[]> Rows(Replay replay)
    {
        RunSummary run = replay.Run.Summary;
        string[] Pair(string name, double replayed, double? stored) =>
            [name, Figure.Of(replayed), Figure.Of(stored), ""];
        yield return [$"Run {run.Run}", $"{run.Task} on {run.Board}: {run.Design}"];
        yield return ["", "replayed", "in the run", ""];
        yield return ["Frames", $"{replay.Tally.Frames:N0}", $"{run.Frames:N0}", ""];
        if (replay.Score is { } score)
        {
            yield return Pair("Distortion", score.Distortion, run.Achieved);
            yield return Pair("MSE", score.Mse, run.Number("mse", "achieved"));
            yield return Pair("  unquantized", score.Unquantized, run.Number("mse", "unquantized"));
        }

        if (replay.Matches == true)
            yield return ["Result", "the stored codes give the run's own figures"];
        foreach (string finding in replay.Findings())
            yield return ["Finding", finding];
    }
}
