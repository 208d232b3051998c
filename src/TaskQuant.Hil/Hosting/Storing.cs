using System.Text.Json.Nodes;
using TaskQuant.Bench;
using TaskQuant.Boards;
using TaskQuant.Results;

namespace TaskQuant.Hil;

/// <summary>From settings to the store.</summary>
internal static class Storing
{
    private const Topic OfARun = Topic.Task | Topic.Design | Topic.Board | Topic.Run | Topic.Sensors;

    public static string StateFolder(this Settings settings) =>
        settings.State ?? Variable("STATE_DIRECTORY")?.Split(Path.PathSeparator)[0]
            ?? Path.Combine(UsersState(), "taskquant");

    public static Retention Retention(this Settings settings) => new(settings.KeepFrames, settings.StoreMegabytes);

    public static RunHeading Heading(this Settings settings, Job job, BoardAddress address)
    {
        var given = new JsonObject(Setting.All
            .Where(setting => (setting.Topic & OfARun) != 0 || setting.Name == nameof(Settings.Design))
            .Where(setting => settings.OriginOf(setting.Name) != Origin.Default)
            .Select(setting => KeyValuePair.Create(setting.Name, JsonOf(setting.ValueIn(settings)))));
        given[nameof(Settings.Seed)] = job.Seed;
        return new RunHeading(
            job, address.Text, new JsonObject { [SettingsSource.Section] = given }, DateTimeOffset.UtcNow);
    }

    private static string UsersState() => Variable("XDG_STATE_HOME") ?? (OperatingSystem.IsLinux()
        ? Path.Combine(Folder(Environment.SpecialFolder.UserProfile), ".local", "state")
        : Folder(Environment.SpecialFolder.LocalApplicationData));

    private static string Folder(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static JsonNode? JsonOf(object? value) => value switch
    {
        null => null,
        string text => text,
        bool on => on,
        Array list => RunJson.Array(list.Cast<object>().Select(JsonOf)),
        _ => JsonNode.Parse($"{value}"),
    };
}
