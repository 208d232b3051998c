using System.CommandLine;
using static TaskQuant.Hil.Setting;

namespace TaskQuant.Hil;

/// <summary>The commands, and which settings each takes as flags.</summary>
internal static class CommandLine
{
    private static IEnumerable<Setting> Designing =>
        [.. In<TaskOptions>(), .. In<SignalOptions>(), .. In<DesignOptions>(), .. Named("Design")];

    private static IEnumerable<Setting> Storing => Named("State", "KeepFrames", "StoreMegabytes");

    public static RootCommand Root() =>
        new("Task-based quantization with a board in the loop: design, program, stream, decode, compare.")
        {
            Create(
                "run",
                "Design, calibrate and program a board, stream frames through it, " +
                    "and set the achieved error beside the prediction.",
                [.. JobBuilder.OfAJob, .. Storing, .. In<OutputOptions>()], Hosts.Hosted<RunCommand>),
            Create(
                "design",
                "Only design: for exact weights, or with --board for that board's words. " +
                    "--out writes .json, .npz, .mat, or C as .h.",
                [.. Designing, .. Named("MaxMse", "Seed", "Board", "Out", "Trace", "Json")],
                settings => Hosts.Plain<DesignCommand>(settings)),
            Sweep(),
            Create(
                "record",
                "Write a board's live inputs in volts, as .csv or .npy. Emulated ones carry the frames of --task.",
                [
                    .. In<RecordOptions>(), .. Named("Frames", "Out"), .. In<BoardOptions>(), .. In<LiveOptions>(),
                    .. In<TaskOptions>(), .. Named("Seed", "NoCalibrate", "Trace", "Json"),
                ],
                Hosts.Hosted<RecordCommand>),
            Create(
                "calibrate",
                "Self-test every lane of a board, then measure the gain, zero and noise of each row of the " +
                    "job's design. --out saves them as a profile, for --board emulator:FILE.json.",
                [.. Designing, .. In<BoardOptions>(), .. Named("Seed", "Out", "Trace", "Json")],
                Hosts.Hosted<CalibrateCommand>),
            Create(
                "boards",
                "List the emulated boards, those on USB or COM ports and SPI, and the one that --board names.",
                Named("Board", "Trace", "Json"), settings => Hosts.Plain<BoardsCommand>(settings)),
            Create(
                "emulate",
                "Play an emulated board on a pseudo-terminal until stopped, with the frames of --task as live input.",
                [
                    .. In<BoardOptions>(), .. In<EmulateOptions>(), .. In<TaskOptions>(),
                    .. Named("Snr", "Seed", "VoltsPerUnit", "OffsetVolts"),
                ],
                Hosts.Hosted<EmulateCommand>),
            Create(
                "serve",
                "Run the job again and again on fresh frames, store each run, and serve a status page and metrics.",
                [.. JobBuilder.OfAJob, .. Storing, .. In<ServiceOptions>(), .. Named("Trace")],
                settings => ServiceHost.Run(settings)),
            Create(
                "runs", "List the stored runs, oldest first.", Named("State", "Last", "Json"),
                settings => Hosts.Plain<RunsCommand>(settings)),
            OnStoredRun<ReportCommand>("report", "Write a stored run as one HTML file [default: run-ID.html].", "Out"),
            OnStoredRun<ExportCommand>(
                "export", "Write a stored run's estimates and codes as .csv or .npy [default: run-ID.csv].", "Out"),
            OnStoredRun<ReplayCommand>(
                "replay", "Decode a stored run's codes again, and check that they give its figures.", "Json"),
        };

    private static Command Sweep()
    {
        Command command = Create(
            "sweep",
            "Run methods against budgets or the SNR, predicted and achieved. " +
                "--out DIR gets sweep.csv, sweep.svg and report.html.",
            [
                .. Designing, .. In<BoardOptions>(),
                .. Named("Yardsticks", "Frames", "Seed", "NoCalibrate", "Out", "Trace", "Json"),
            ],
            Hosts.Hosted<SweepCommand>);
        foreach ((string flag, string value, string help) in new[]
        {
            ("--bits", "BUDGETS", "16,24,32 or 16..80, or with a step 16..80:8 [default: a range that suits the task]"),
            ("--method", "NAMES", $"Some of {string.Join(", ", Designer.Methods)} [default: all that suit the task]"),
            ("--sets", "N,N,...",
                "Sets of snapshots, for an eigen-spectrum task: a curve for each [default: searched]"),
            ("--snr", "DB,DB,...",
                "0,10,20 or -10..20, or with a step -10..20:5. More than one makes the SNR the axis"),
            ("--levels", "L,L,...", "The levels of every conversion: a curve for each"),
            ("--combiner", "ALPHABETS", "Some of full, sign, ternary and phase:BITS: a curve for each [default: full]"),
            ("--design", "FILE", "A saved design or a bare combiner, as one more curve; repeatable"),
            ("--dither", "on|off", "[default: a curve for each, where a method dithers]"),
            ("--out", "DIR", "Where to write"),
        })
        {
            Option option = command.Options.Single(option => option.Name == flag);
            (option.HelpName, option.Description) = (value, help);
        }

        return command;
    }

    private static Command OnStoredRun<T>(string name, string help, string option)
        where T : ICommand
    {
        var id = new Argument<string>("ID") { Description = "A number from 'taskquant runs', or 'last'" };
        Command command = Create(
            name, help, Named("State", option), (settings, parsed) =>
                Hosts.Plain<T>(settings, parsed.GetRequiredValue(id)));
        command.Add(id);
        return command;
    }

    private static Command Create(string name, string help, IEnumerable<Setting> flags, Func<Settings, int> action) =>
        Create(name, help, flags, (settings, _) => action(settings));

    private static Command Create(
        string name, string help, IEnumerable<Setting> flags, Func<Settings, ParseResult, int> action)
    {
        var command = new Command(name, help);
        var config = new Option<string>("--config")
        {
            Description = "The settings file [default: appsettings.json]",
            HelpName = "FILE",
        };
        Dictionary<Setting, Option> options = flags.ToDictionary(setting => setting, setting => setting.ToOption());
        foreach (Option option in options.Values.Append(config))
            command.Add(option);

        command.SetAction(parsed =>
        {
            Dictionary<Setting, string[]> given = options
                .Where(flag => parsed.GetResult(flag.Value) is { Implicit: false })
                .ToDictionary(flag => flag.Key, flag => Texts(parsed, flag.Value));
            return action(new Settings(given, parsed.GetValue(config)), parsed);
        });
        return command;
    }

    private static string[] Texts(ParseResult parsed, Option option) => option is Option<bool> toggle
        ? [parsed.GetValue(toggle).ToString()]
        : parsed.GetValue((Option<string[]>)option)!;
}
