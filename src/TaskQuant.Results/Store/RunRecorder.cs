using System.Text.Json.Nodes;
using TaskQuant.Bench;

namespace TaskQuant.Results;

/// <param name="Summary">With the run's number, unless the store holds nothing of it.</param>
/// <param name="Problem">What the store lacks of the run, and why; null if nothing.</param>
internal sealed record Receipt(RunSummary Summary, string? Problem);

/// <summary>Puts one run into the store, from a thread of its own. A failing store never fails the run.</summary>
internal sealed class RunRecorder : IRunListener, IDisposable
{
    /// <summary>With the age of the last checkpoint, this is what a kill can lose.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly StoreWriter _store;
    private readonly Retention _retention;
    private readonly ManualResetEventSlim _ended = new();
    private readonly Task _saving;
    private volatile RunSetup? _setup;
    private KeptFrames? _frames;
    private long? _run;
    private int _savedFrames, _savedPoints;

    public RunRecorder(StoreWriter store, Retention retention, RunHeading heading)
    {
        (_store, _retention, Heading) = (store, retention, heading);
        _saving = Task.Factory.StartNew(
            SaveUntilEnded, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public RunHeading Heading { get; }

    public Checkpoints Checkpoints { get; } = new();

    public void Started(RunSetup setup)
    {
        _frames = new KeptFrames(setup, _retention);
        Checkpoints.Started(setup);
        _setup = setup;
    }

    public void Scored(Batch batch, Tally tally)
    {
        _frames!.Add(batch);
        Checkpoints.Scored(batch, tally);
    }

    /// <param name="summary">What `run --json` prints, without the matrices. It gets the run's number.</param>
    public Receipt Finish(RunResult result, JsonObject summary)
    {
        Checkpoints.Ended(result);
        IEnumerable<int> outputs = Enumerable.Range(0, result.Setup.Design.Outputs);
        JsonArray histograms = RunJson.Array(outputs.Select(output => CodeHistogram.Of(result, output).ToJson()));
        StopSaving();
        return ReceiptFor(summary, Save(summary, histograms));
    }

    /// <summary>Stores a run that an error ended before it had a result.</summary>
    public Receipt Abandon(Exception error)
    {
        StopSaving();
        string ending = RunJson.Name(error is BoardException ? Ending.BoardFailed : Ending.Interrupted);
        string[] findings = error is OperationCanceledException ? [] : [error.Message];
        JsonObject summary = Heading.Summary(ending, _setup, Checkpoints.Latest, findings);

        // Settings that were refused before the board streamed never became a run.
        return ReceiptFor(summary, _setup is null && error is InputException ? null : Save(summary, null));
    }

    public void Dispose()
    {
        StopSaving();
        _frames?.Dispose();
        _ended.Dispose();
    }

    private void SaveUntilEnded()
    {
        // Opens the file while the run is being designed. A failure shows again at the next write.
        _store.Write(_ => { });
        while (!_ended.Wait(Interval))
        {
            if (_setup is RunSetup setup)
                Save(Heading.Summary(RunSummary.Unfinished, setup, Checkpoints.Latest), null);
        }
    }

    private void StopSaving()
    {
        _ended.Set();
        _saving.GetAwaiter().GetResult();
    }

    private Receipt ReceiptFor(JsonObject summary, string? problem) =>
        new(new RunSummary(Heading.Started, summary), problem);

    // On a disk too full for the frames, the figures may still fit.
    private string? Save(JsonObject summary, JsonArray? histograms)
    {
        int filled = _frames?.Filled ?? 0;
        if (Commit(summary, histograms, filled) is not string problem)
            return null;
        return filled > _savedFrames && Commit(summary, histograms, _savedFrames) is null
            ? $"Run {_run} was stored without all its frames. {problem}"
            : $"{(_run is null ? "The run" : $"The end of run {_run}")} was not stored. {problem}";
    }

    private string? Commit(JsonObject summary, JsonArray? histograms, int frames)
    {
        (long run, IReadOnlyList<Checkpoint> points) = (0, Checkpoints.History);
        string? problem = _store.Write(store =>
        {
            run = _run ?? RunRows.Insert(store, Heading, _setup, summary);
            RunRows.Update(store, run, summary, histograms);
            RunRows.AddProgress(store, run, points.Skip(_savedPoints));
            _frames?.Save(store, run, _savedFrames, frames);
            _retention.Enforce(store, run);
        });
        if (problem is null)
            (_run, _savedFrames, _savedPoints) = (run, frames, points.Count);
        summary["run"] = _run;
        return problem;
    }
}
