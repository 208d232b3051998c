using System.ComponentModel.DataAnnotations;

namespace TaskQuant.Hil;

/// <summary>The run store.</summary>
internal sealed record StoreOptions
{
    [Display(Prompt = "DIR", Description =
        "The folder of runs.db, which stores the runs [default: $STATE_DIRECTORY, else ~/.local/state/taskquant]")]
    public string? State { get; init; }

    [Display(Prompt = "N", Description =
        "Store a run's first N frames, for export, replay and compare [default: 100000]")]
    [Range(0, double.MaxValue)]
    public long KeepFrames { get; init; } = Retention.DefaultFrames;

    [Display(Prompt = "N", Description =
        "Keep runs.db within this size, by dropping the frames of the oldest runs first [default: 500]")]
    [Range(1, int.MaxValue)]
    public int StoreMegabytes { get; init; } = Retention.DefaultMegabytes;

    [Display(Prompt = "N", Description = "List only the newest N runs")]
    [Range(1, int.MaxValue)]
    public int? Last { get; init; }

    public string Folder =>
        State ?? Variable("STATE_DIRECTORY")?.Split(Path.PathSeparator)[0] ?? Path.Combine(UsersState, "taskquant");

    public Retention Retention => new(KeepFrames, StoreMegabytes);

    private static string UsersState => Variable("XDG_STATE_HOME") ?? (OperatingSystem.IsLinux()
        ? Path.Combine(Special(Environment.SpecialFolder.UserProfile), ".local", "state")
        : Special(Environment.SpecialFolder.LocalApplicationData));

    private static string Special(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
