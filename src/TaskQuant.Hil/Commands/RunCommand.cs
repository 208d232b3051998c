using System.CommandLine;

namespace TaskQuant.Hil;

internal static class RunCommand
{
    public static Command Create() => SettingsCommand.Create(
        "run",
        "Design, calibrate and program a board, stream frames through it, " +
            "and set the achieved error beside the prediction.",
        Topic.Task | Topic.Design | Topic.Board | Topic.Run | Topic.Sensors | Topic.Store,
        [nameof(Settings.Design), nameof(Settings.Out), nameof(Settings.Junit), nameof(Settings.Json)],
        (source, _) => Worker.Host<RunWorker>(source.Load()));
}
