namespace TaskQuant.Hil;

/// <summary>The kinds of setting. A command takes some of them as flags.</summary>
[Flags]
internal enum Topic
{
    None = 0,
    Task = 1 << 0,
    Design = 1 << 1,
    Board = 1 << 2,
    Run = 1 << 3,
    Sensors = 1 << 4,
    Store = 1 << 5,
    Service = 1 << 6,
}

/// <summary>Makes a property a flag, an environment variable and a name in the settings file.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(Topic topic, string value, string help) : Attribute
{
    public Topic Topic => topic;

    /// <summary>What stands for the value in the help.</summary>
    public string Value => value;

    public string Help => help;

    public double Least { get; init; } = double.MinValue;

    public double Most { get; init; } = double.MaxValue;
}

/// <summary>Every setting. docs/commands.md describes them, and a test holds it to this list.</summary>
internal sealed record Settings
{
    [Setting(Topic.Task, "NAME|FILE", "isi-2, isi-8, eigen-2, eigen-4, a model file or a recording")]
    public string Task { get; init; } = "isi-2";

    [Setting(Topic.Task, "COLUMNS",
        "A recording's target columns: names, patterns with *, positions from 1, or FIRST..LAST")]
    public string? Targets { get; init; }

    [Setting(Topic.Task, "COLUMNS", "Its input columns [default: every other numeric one]")]
    public string? Inputs { get; init; }

    [Setting(Topic.Task, "VALUE", "A value that means \"missing\", such as -200")]
    public string? Missing { get; init; }

    [Setting(Topic.Task, "SHARE|FILE",
        "The rows kept out of the design and played: a share from the end, or a second file [default: 0.25]")]
    public string? Holdout { get; init; }

    [Setting(Topic.Task, "", "Weigh each target by the inverse of its variance")]
    public bool Standardize { get; init; }

    [Setting(Topic.Task, "NAME|N", "A workbook's sheet")]
    public string? Sheet { get; init; }

    [Setting(Topic.Task, "MARK", "What separates a table's cells, where the file leaves it open")]
    public string? Delimiter { get; init; }

    [Setting(Topic.Task, "MARK", "The decimal mark, likewise")]
    public string? Decimal { get; init; }

    [Setting(Topic.Task, "NAME", "The text encoding, likewise")]
    public string? Encoding { get; init; }

    [Setting(Topic.Task, "N", "The line that holds the column names, likewise; 0 for none", Least = 0)]
    public int? HeaderRow { get; init; }

    [Setting(Topic.Design, "N", "The budget for one frame's codes")]
    public string Bits { get; init; } = "8";

    [Setting(Topic.None, "X", "In place of --bits: find the fewest bits whose predicted MSE is at most X", Least = 0)]
    public double? MaxMse { get; init; }

    [Setting(Topic.Design, "NAME",
        "waterfilling, mmse-first, digital-only, partial-sums, allocated, lloyd-max, posterior or best")]
    public string? Method { get; init; }

    [Setting(Topic.Design, "P", "Conversions in a frame [default: searched]", Least = 1)]
    public int? Outputs { get; init; }

    [Setting(Topic.Design, "X", "The ADC's range in standard deviations [default: searched]")]
    public double? Eta { get; init; }

    [Setting(Topic.Design, "N", "Sets of snapshots, for an eigen-spectrum task [default: searched]", Least = 1)]
    public int[] Sets { get; init; } = [];

    [Setting(Topic.Design, "on|off", "[default: on for the paper's linear systems]")]
    public bool? Dither { get; init; }

    [Setting(Topic.None, "NAMES|none", "A sweep's reference curves [default: all that suit the task]")]
    public string? Yardsticks { get; init; }

    [Setting(Topic.None, "FILE", "Use this saved design in place of designing")]
    public string? Design { get; init; }

    [Setting(Topic.Board, "ADDRESS",
        "emulator, emulator:ideal, emulator:PROFILE.json, serial:PATH[@BAUD], spi or spi:PROFILE.json")]
    public string? Board { get; init; }

    [Setting(Topic.Board, "NAME=VALUE[@FRAME]",
        "Break an emulated board: gain, offset, noise, stuck-bit, dead-input, dead-output, swap-outputs, dither")]
    public string[] Fault { get; init; } = [];

    [Setting(Topic.Run, "N", "Frames to play [default: 100000, or each held-out row once]", Least = 1, Most = 1e15)]
    public long? Frames { get; init; }

    [Setting(Topic.Run, "N", "The same seed gives the same result [default: 1]")]
    public ulong Seed { get; init; } = 1;

    [Setting(Topic.Run, "", "Trust the board's handshake instead of measuring")]
    public bool NoCalibrate { get; init; }

    [Setting(Topic.Run, "", "Convert the board's own input: estimates, but no verdict")]
    public bool Live { get; init; }

    [Setting(Topic.Run, "HZ", "Live frames a second [default: as fast as the board can]", Least = 0.001, Most = 1e6)]
    public double? Rate { get; init; }

    [Setting(Topic.Sensors, "V,V,...", "Live volts for one unit of each input, or one value for all")]
    public double[] VoltsPerUnit { get; init; } = [];

    [Setting(Topic.Sensors, "V,V,...", "Live volts when an input is 0, likewise")]
    public double[] OffsetVolts { get; init; } = [];

    [Setting(Topic.Store, "DIR", "Where runs.db lives [default: $STATE_DIRECTORY, else ~/.local/state/taskquant]")]
    public string? State { get; init; }

    [Setting(Topic.Store, "N", "Store the codes of a run's first N frames [default: 100000]", Least = 0)]
    public long KeepFrames { get; init; } = Results.Retention.DefaultFrames;

    [Setting(Topic.Store, "N", "The most that runs.db may hold; the oldest codes go first [default: 500]", Least = 1)]
    public int StoreMegabytes { get; init; } = Results.Retention.DefaultMegabytes;

    [Setting(Topic.None, "N", "List only the newest N runs", Least = 1)]
    public int? Last { get; init; }

    [Setting(Topic.None, "FILE", "Also write the verdict as JUnit XML")]
    public string? Junit { get; init; }

    [Setting(Topic.Service, "URL;...", "Where /, /metrics and /healthz listen [default: http://127.0.0.1:8750]")]
    public string Urls { get; init; } = "http://127.0.0.1:8750";

    [Setting(Topic.Service, "SECONDS", "The wait between runs [default: 1]", Least = 0, Most = 1e6)]
    public double Pause { get; init; } = 1;

    [Setting(Topic.Service, "SECONDS", "Calibrate again before the first run after this long [default: 3600]",
        Least = 0, Most = 1e9)]
    public double Recalibrate { get; init; } = 3600;

    [Setting(Topic.None, "PATH", "Where to write")]
    public string? Out { get; init; }

    [Setting(Topic.None, "", "Print one JSON value and nothing else")]
    public bool Json { get; init; }

    [Setting(Topic.None, "PATH", "Make this symlink to the pseudo-terminal once it is ready")]
    public string? Link { get; init; }

    [Setting(Topic.None, "N", "Hold the line to this rate", Least = 1200)]
    public int? Baud { get; init; }

    /// <summary>Where each setting that was given came from.</summary>
    public IReadOnlyDictionary<string, Origin> Origins { get; init; } = new Dictionary<string, Origin>();

    public Origin OriginOf(string name) => Origins.GetValueOrDefault(name);
}

/// <summary>A later one beats an earlier one.</summary>
internal enum Origin
{
    Default,
    File,
    Environment,
    Flag,
}
