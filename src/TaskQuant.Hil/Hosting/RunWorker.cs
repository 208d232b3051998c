using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using TaskQuant.Bench;
using TaskQuant.Boards;
using TaskQuant.Formats;
using TaskQuant.Results;

namespace TaskQuant.Hil;

/// <summary>The main job: design, calibrate, program, stream, decode, score, report.</summary>
internal sealed class RunWorker(IOptions<Settings> options, ILogger<RunWorker> logger, IHostApplicationLifetime lifetime)
    : Worker(lifetime)
{
    private readonly Settings _settings = options.Value;

    protected override int Work(CancellationToken cancel)
    {
        LoadedTask loaded = _settings.LoadTask();
        Terminal.Notes(loaded.Summary);
        Job job = _settings.Job(loaded.Task);
        using Board board = _settings.Address(() => job.Task).Open(cancel);
        using EstimateFile? estimates = _settings.Out is null ? null : new EstimateFile(_settings.Out, job.Task.TargetNames);
        RunResult result = Terminal.WithProgress(bar =>
        {
            var listener = new Listeners([bar, new ProgressLog(logger), .. new[] { estimates }.OfType<IRunListener>()]);
            return BenchRun.Execute(board, RunSetup.Prepare(board, job, listener, cancel), listener, cancel);
        });

        string[] hints = [.. Hints.For(result, _settings)];
        if (_settings.Json)
        {
            var json = RunJson.Of(result, null);
            json["hints"] = RunJson.Sentences(hints);
            Terminal.Print(json);
        }
        else
        {
            Terminal.Print(RunText.Of(result, hints));
        }

        return result.Failure is string failure ? throw new BoardException(failure)
            : result.Verdict == Verdict.Fail ? Exit.Failed
            : Exit.Done;
    }
}
