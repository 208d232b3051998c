using TaskQuant.Bench;
using TaskQuant.Boards;
using TaskQuant.Emulator;
using TaskQuant.Formats;
using TaskQuant.Theory;

namespace TaskQuant.Hil;

/// <summary>From settings to the things that they name.</summary>
internal static class Jobs
{
    public static LoadedTask LoadTask(this Settings settings) => TaskLoader.Load(new TaskOptions
    {
        Task = settings.Task,
        Inputs = settings.Inputs,
        Targets = settings.Targets,
        Missing = settings.Missing,
        Holdout = settings.Holdout,
        Standardize = settings.Standardize,
        Sheet = settings.Sheet,
        Delimiter = settings.Delimiter,
        Decimal = settings.Decimal,
        Encoding = settings.Encoding,
        HeaderRow = settings.HeaderRow,
    });

    /// <summary>The design options, for a budget that the caller sets.</summary>
    public static DesignRequest Request(this Settings settings) => new()
    {
        Method = settings.Method,
        Outputs = settings.Outputs,
        Eta = settings.Eta,
        Sets = settings.Sets.Length > 1
            ? throw new InputException("--sets takes a list only in a sweep: give one number.")
            : settings.Sets.Cast<int?>().SingleOrDefault(),
        Dither = settings.Dither,
    };

    public static int Budget(this Settings settings) => int.TryParse(settings.Bits, out int bits)
        ? bits
        : throw new InputException($"--bits is '{settings.Bits}': give one whole number, such as 16.");

    public static Job Job(this Settings settings, EstimationTask task)
    {
        string[] designing = [.. Setting.All
            .Where(setting => setting.Topic == Topic.Design && settings.OriginOf(setting.Name) == Origin.Flag)
            .Select(setting => setting.Flag)];
        if (settings.Design is not null && designing.Length > 0)
        {
            throw new InputException(
                $"--design gives a finished design, which {designing[0]} cannot change: leave one of them out.");
        }

        Setting? forLive = Setting.All.FirstOrDefault(setting => settings.OriginOf(setting.Name) == Origin.Flag
            && (setting.Topic == Topic.Sensors || setting.Name == nameof(Settings.Rate)));
        if (forLive is not null && !settings.Live)
            throw new InputException($"{forLive.Flag} is for a live input only: add --live, or leave it out.");

        Design? design = settings.Design is null ? null : DesignFile.Read(settings.Design, task);
        return new Job(task, settings.Request() with { Bits = design?.Bits ?? settings.Budget() })
        {
            Design = design,
            Frames = settings.Frames,
            Seed = settings.Seed,
            Calibrate = !settings.NoCalibrate,
            Live = settings.Live ? settings.Wiring(task) : null,
            LivePeriod = settings.Rate is double rate
                ? TimeSpan.FromMicroseconds(Math.Round(1e6 / rate))
                : TimeSpan.Zero,
        };
    }

    /// <param name="liveTask">Gives, on first use, the task whose frames an emulated live input carries.</param>
    public static BoardAddress Address(this Settings settings, Func<EstimationTask>? liveTask = null)
    {
        var signal = new Lazy<LiveSignal>(() =>
        {
            EstimationTask task = liveTask!();
            return settings.Wiring(task).Signal(task, settings.Seed);
        });
        return BoardAddress.Parse(
            settings.Board ?? "emulator", settings.Fault, liveTask is null ? null : volts => signal.Value(volts));
    }

    public static LiveWiring Wiring(this Settings settings, EstimationTask task) =>
        LiveWiring.For(task, settings.VoltsPerUnit, settings.OffsetVolts);
}
