using System.CommandLine;
using System.Text.Json.Nodes;
using TaskQuant.Results;

namespace TaskQuant.Hil;

internal static class RunsCommand
{
    private static readonly string[] Headings =
        ["Run", "started (UTC)", "task", "design", "board", "frames", "achieved", "predicted", "outcome"];

    public static Command Create() => SettingsCommand.Create(
        "runs",
        "List the stored runs, oldest first.",
        Topic.None,
        [nameof(Settings.State), nameof(Settings.Last), nameof(Settings.Json)],
        (source, _) => Execute(source.Load()));

    public static string NoRunsIn(string path) =>
        $"There are no runs in {path}: make one with 'taskquant run', or give --state the folder that has them " +
        "(the packaged service's is /var/lib/taskquant).";

    private static int Execute(Settings settings)
    {
        IEnumerable<RunSummary> runs = StoreReader.Latest(settings.StateFolder(), settings.Last ?? int.MaxValue);
        bool any = runs.Any();
        if (!any)
            Terminal.Note(NoRunsIn(StoreFile.PathIn(settings.StateFolder())));
        if (settings.Json)
            Terminal.PrintArray(runs.Select(Dated));
        else if (any)
            Terminal.Print(Figure.Table([Headings, .. runs.Select(Row)]));
        return Exit.Done;
    }

    private static JsonObject Dated(RunSummary run)
    {
        run.Json.Insert(1, "started", run.Started.UtcDateTime);
        return run.Json;
    }

    private static string[] Row(RunSummary run) =>
    [
        $"{run.Run}", $"{run.Started.UtcDateTime:yyyy-MM-dd HH:mm:ss}", run.Task, run.Design, run.Board,
        $"{run.Frames:N0}", Figure.Of(run.Achieved), Figure.Of(run.Predicted), run.Outcome,
    ];
}
