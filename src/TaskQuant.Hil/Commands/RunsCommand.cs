using System.CommandLine;
using TaskQuant.Results;

namespace TaskQuant.Hil;

internal static class RunsCommand
{
    public static Command Create() => SettingsCommand.Create(
        "runs",
        "List the stored runs, oldest first.",
        Topic.None,
        [nameof(Settings.State), nameof(Settings.Last), nameof(Settings.Json)],
        (source, _) => Execute(source.Load()));

    public static string NoRunsIn(StoreReader store) =>
        $"There are no runs in {store.Path}: make one with 'taskquant run', or give --state the folder that has them " +
        "(the packaged service's is /var/lib/taskquant).";

    private static int Execute(Settings settings)
    {
        List<RunSummary> runs;
        using (var store = new StoreReader(settings.StateFolder()))
        {
            runs = store.Latest(settings.Last ?? int.MaxValue);
            if (runs.Count == 0)
                Terminal.Note(NoRunsIn(store));
        }

        if (settings.Json)
        {
            runs.ForEach(run => run.Json.Insert(1, "started", run.Started.UtcDateTime));
            Terminal.Print(RunJson.Array(runs.Select(run => run.Json)));
        }
        else if (runs.Count > 0)
        {
            string[] headings = ["Run", "started (UTC)", "task", "design", "board", "frames", "achieved", "predicted", "outcome"];
            Terminal.Print(Figure.Table([headings, .. runs.Select(Row)]));
        }

        return Exit.Done;
    }

    private static string[] Row(RunSummary run) =>
    [
        $"{run.Run}", $"{run.Started.UtcDateTime:yyyy-MM-dd HH:mm:ss}", run.Task, run.Design, run.Board, $"{run.Frames:N0}",
        run.Achieved is double achieved ? Figure.Of(achieved) : "", run.Predicted is double predicted ? Figure.Of(predicted) : "",
        run.Outcome,
    ];
}
