using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using TaskQuant.Bench;
using TaskQuant.Boards;
using TaskQuant.Emulator;
using TaskQuant.Formats;
using TaskQuant.Results;

namespace TaskQuant.Hil;

/// <summary>The main job: design, calibrate, program, stream, decode, score, store, report.</summary>
internal sealed partial class RunWorker(
    IOptions<Settings> options, ILogger<RunWorker> logger, IHostApplicationLifetime lifetime)
    : Worker(lifetime)
{
    private readonly Settings _settings = options.Value;
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    protected override int Work(CancellationToken cancel)
    {
        using var store = new StoreWriter(_settings.StateFolder());
        RunSummary run;
        string[] lines;
        try
        {
            (run, lines) = Run(store, cancel);
        }
        catch (Exception error) when (_settings.Junit is not null)
        {
            // Or CI would show an earlier run's file, or none.
            JUnit.Write(_settings.Junit, _settings.Task, _settings.Board ?? "emulator", _clock.Elapsed, error);
            throw;
        }

        if (_settings.Junit is not null)
            JUnit.Write(_settings.Junit, run, _clock.Elapsed, lines);
        return run.BoardFailed ? throw new BoardException(run.Cause) : run.VerdictFailed ? Exit.Failed : Exit.Done;
    }

    private (RunSummary Run, string[] Lines) Run(StoreWriter store, CancellationToken cancel)
    {
        LoadedTask loaded = _settings.LoadTask();
        Terminal.Notes(loaded.Summary);
        Job job = _settings.Job(loaded.Task);
        BoardAddress address = _settings.Address(() => job.Task);
        using var recorder = new RunRecorder(store, _settings.Retention(), _settings.Heading(job, address));
        RunResult result;
        try
        {
            result = Measure(job, address, recorder, cancel);
        }
        catch (Exception error)
        {
            Mention(recorder.Abandon(error));
            throw;
        }

        string[] hints = [.. Hints.For(result, _settings)];
        JsonObject json = RunJson.Of(result, null, matrices: false);
        json["hints"] = RunJson.Sentences(hints);
        Receipt receipt = recorder.Finish(result, json);
        Mention(receipt);

        string[] lines = [.. RunText.Of(result, hints, receipt.Summary.Run)];
        if (_settings.Json)
        {
            json["design"] = DesignFile.ToJson(result.Setup.Design);
            Terminal.Print(json);
        }
        else
        {
            Terminal.Print(lines);
        }

        return (receipt.Summary, lines);
    }

    private RunResult Measure(Job job, BoardAddress address, RunRecorder recorder, CancellationToken cancel)
    {
        using Board board = address.Open(cancel);
        using EstimateFile? estimates =
            _settings.Out is null ? null : new EstimateFile(_settings.Out, job.Task.TargetNames);
        return Terminal.WithProgress(bar =>
        {
            var listener = new Listeners(
                [bar, new ProgressLog(logger), .. new[] { estimates }.OfType<IRunListener>(), recorder]);
            RunSetup setup = RunSetup.Prepare(board, job, listener, cancel);
            foreach (Fault fault in address.Emulated?.Faults ?? [])
                fault.RequireWithin(setup.Design.Inputs, setup.Design.Outputs);
            return BenchRun.Execute(board, setup, listener, cancel);
        });
    }

    private void Mention(Receipt receipt)
    {
        if (receipt.Problem is not null)
            NotStored(receipt.Problem);
    }

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private partial void NotStored(string problem);
}
