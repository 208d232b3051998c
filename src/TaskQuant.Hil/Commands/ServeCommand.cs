using System.CommandLine;

namespace TaskQuant.Hil;

internal static class ServeCommand
{
    public static Command Create() => SettingsCommand.Create(
        "serve",
        "Run the job again and again on fresh frames, store each run, and serve a status page and metrics.",
        Topic.Task | Topic.Design | Topic.Board | Topic.Run | Topic.Sensors | Topic.Store | Topic.Service,
        [nameof(Settings.Design)],
        (source, _) => ServiceHost.Run(source));
}
