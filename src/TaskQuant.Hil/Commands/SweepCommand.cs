using System.CommandLine;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using TaskQuant.Bench;
using TaskQuant.Formats;
using TaskQuant.Results;
using TaskQuant.Theory;

namespace TaskQuant.Hil;

internal sealed class SweepCommand(IOptions<Settings> options, IHostApplicationLifetime lifetime) : Worker(lifetime)
{
    public static Command Create()
    {
        Command command = SettingsCommand.Create(
            "sweep",
            "Run methods against budgets, predicted and achieved. --out DIR gets sweep.csv, sweep.svg and report.html.",
            Topic.Task | Topic.Design | Topic.Board,
            [
                nameof(Settings.Yardsticks), nameof(Settings.Frames), nameof(Settings.Seed),
                nameof(Settings.NoCalibrate), nameof(Settings.Out), nameof(Settings.Json),
            ],
            (source, _) => Host<SweepCommand>(source.Load()));
        void Describe(string flag, string value, string help)
        {
            Option option = command.Options.Single(option => option.Name == flag);
            (option.HelpName, option.Description) = (value, help);
        }

        Describe("--bits", "BUDGETS",
            "16,24,32 or 16..80, or with a step 16..80:8 [default: a range that suits the task]");
        Describe("--method", "NAMES",
            $"Some of {string.Join(", ", Designer.Methods)} [default: all that suit the task]");
        Describe("--sets", "N,N,...",
            "Sets of snapshots, for an eigen-spectrum task: a curve for each [default: searched]");
        Describe("--dither", "on|off", "[default: a curve for each, where a method dithers]");
        Describe("--out", "DIR", "Where to write");
        return command;
    }

    protected override int Work(CancellationToken cancel)
    {
        Settings settings = options.Value;
        LoadedTask loaded = settings.LoadTask();
        Terminal.Notes(loaded.Summary);
        Sweep sweep = Plan(settings, loaded.Task);
        SweepFolder? folder = settings.Out is null ? null : new SweepFolder(settings.Out);
        SweepResult result = Terminal.WithProgress(bar => SweepRun.Execute(sweep, Progress(sweep, bar), cancel));

        // Stopped or lost before the first measurement: an earlier sweep's files are worth more than empty ones.
        if (result.Drawn<MethodCurve>().Length == 0)
            throw result.Failure is null ? new OperationCanceledException() : new BoardException(result.Failure);

        if (settings.Json)
            Terminal.Print(SweepData.ToJson(result));
        else
            Terminal.Print(SweepText.Of(result));
        if (folder is not null)
            Terminal.Note($"Wrote {string.Join(", ", folder.Write(result, Typed()))}");
        else if (!settings.Json)
            Terminal.Note("Add --out DIR for a plot, a CSV and a report.");

        return result.Failure is string failure ? throw new BoardException(failure)
            : result.Verdict == Verdict.Fail ? Exit.Failed
            : Exit.Done;
    }

    private static Sweep Plan(Settings settings, EstimationTask task)
    {
        // One budget in the settings file is meant for `run`.
        bool ownBudgets = settings.OriginOf(nameof(Settings.Bits)) > Origin.File || !int.TryParse(settings.Bits, out _);
        int[] budgets = ownBudgets ? Budgets.Parse(settings.Bits) : Budgets.For(task);
        DesignRequest shared = (settings with { Sets = [] }).Request();
        var choice = new CurveChoice(task, shared)
        {
            Methods = settings.Method,
            Sets = settings.Sets,
            Yardsticks = settings.Yardsticks,
        };
        var job = new Job(task, shared)
        {
            Frames = settings.Frames,
            Seed = settings.Seed,
            Calibrate = !settings.NoCalibrate,
        };
        return new Sweep(job, settings.Address(), budgets, choice.Curves());
    }

    // A log gets a line for each budget in place of the bar.
    private static Action<SweepPoint> Progress(Sweep sweep, ProgressBar bar)
    {
        int done = 0;
        return point =>
        {
            bar.Show($"{point.Bits,4} bits", (double)++done / sweep.Size);
            if (Console.IsErrorRedirected && done % sweep.Curves.Count == 0)
                Terminal.Note($"{done} of {sweep.Size} points");
        };
    }

    private static string Typed() =>
        string.Join(' ', ["taskquant", .. Environment.GetCommandLineArgs()[1..].Select(Quoted)]);

    private static string Quoted(string word) => word.All(c => char.IsLetterOrDigit(c) || "-_.,:/=@".Contains(c))
        ? word
        : $"'{word.Replace("'", @"'\''")}'";
}
