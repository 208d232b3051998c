using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using TaskQuant.Bench;
using TaskQuant.Results;

namespace TaskQuant.Hil;

/// <summary>Run after run, through lost boards and changed settings, until the host stops.</summary>
internal sealed class ServiceWorker(
    SettingsWatcher settings, StoreWriter store, BenchStatus status, BenchMetrics metrics, Heartbeat heartbeat,
    TimeProvider time, IHostApplicationLifetime lifetime, ILogger<ServiceWorker> log) : Worker(lifetime)
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(0.25), LongestRetry = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenProbes = TimeSpan.FromSeconds(1);

    private readonly CancellationToken _listening = lifetime.ApplicationStarted;
    private Assignment? _proven;
    private long _lastRun;
    private int _retries;
    private bool _firstAttempt = true;

    public static TimeSpan BackOff(int retries) =>
        TimeSpan.FromSeconds(Math.Min(LongestRetry.TotalSeconds, FirstRetry.TotalSeconds * Math.Pow(2, retries)));

    protected override int Work(CancellationToken stopping)
    {
        // A second service, which will not get its port, must leave the board and the store alone.
        WaitHandle.WaitAny([_listening.WaitHandle, stopping.WaitHandle]);
        if (!stopping.IsCancellationRequested)
            store.Write(file => _lastRun = file.Number("SELECT max(id) FROM runs"));
        while (!stopping.IsCancellationRequested)
        {
            (Assignment assignment, CancellationToken superseded) = settings.Current;
            using var cancel = CancellationTokenSource.CreateLinkedTokenSource(stopping, superseded);
            using var session = new BoardSession(assignment, status, time, log);
            status.Change(now => now with { Address = assignment.Address.Text, Setup = null, Checkpoints = null });
            for (_retries = 0; !cancel.IsCancellationRequested; _firstAttempt = false)
                Rest(session, Attempt(session, cancel.Token), cancel.Token);
        }

        return Exit.Done;
    }

    /// <summary>Returns how long to wait before the next.</summary>
    private TimeSpan Attempt(BoardSession session, CancellationToken cancel)
    {
        try
        {
            heartbeat.Resting();
            if (!Connect(session, cancel) || !Run(session, cancel))
                return BackOff(_retries++);
            _retries = 0;
            return TimeSpan.FromSeconds(session.Assignment.Settings.Pause);
        }
        catch (OperationCanceledException)
        {
            return TimeSpan.Zero;
        }
        catch (InputException error) when (!_firstAttempt)
        {
            Refuse(session.Assignment, error.Message);
            return BackOff(_retries++);
        }
    }

    private bool Connect(BoardSession session, CancellationToken cancel)
    {
        try
        {
            session.Connect(cancel);
            return true;
        }
        catch (BoardException error)
        {
            if (status.Now.BoardProblem != error.Message)
                log.BoardMissing(error.Message);
            status.Change(now => now with { BoardProblem = error.Message });

            // An absence is one failed run, however often the board is looked for.
            if (_retries == 0)
            {
                using RunRecorder recorder = Recorder(session.Assignment);
                Announce(recorder.Abandon(error));
            }

            return false;
        }
    }

    /// <summary>Returns whether the board still answers.</summary>
    private bool Run(BoardSession session, CancellationToken cancel)
    {
        using RunRecorder recorder = Recorder(session.Assignment);
        Receipt receipt;
        try
        {
            RunResult result = session.Run(recorder.Heading.Job, recorder, heartbeat, cancel);
            receipt = recorder.Finish(result, RunJson.Of(result, null, matrices: false));
        }
        catch (Exception error)
        {
            receipt = recorder.Abandon(error);
            if (error is not (BoardException or OperationCanceledException))
                throw;
        }

        if (session.Proven)
            _proven = session.Assignment;
        if (receipt.Summary.BoardFailed)
            session.Disconnect();
        Announce(receipt);
        return !receipt.Summary.BoardFailed;
    }

    // The seed follows the run's number, so the frames stay fresh across restarts too.
    private RunRecorder Recorder(Assignment assignment)
    {
        Job job = assignment.Job with { Seed = assignment.Job.Seed + (ulong)_lastRun };
        return new RunRecorder(
            store, assignment.Settings.Retention(), assignment.Settings.Heading(job, assignment.Address));
    }

    private void Announce(Receipt receipt)
    {
        _lastRun = receipt.Summary.Run ?? _lastRun + 1;
        int failuresBefore = status.Now.FailuresInARow;
        status.Change(now => now.After(receipt));
        metrics.Count(receipt);
        int failures = status.Now.FailuresInARow;
        log.RunEnded(receipt, failures <= failuresBefore ? LogLevel.Information
            : failures <= Snapshot.FailuresTolerated ? LogLevel.Warning
            : LogLevel.Error);
    }

    // Only with the board at hand does it show that no design of these settings fits it.
    private void Refuse(Assignment assignment, string reason)
    {
        if (_proven is not null && !ReferenceEquals(_proven, assignment))
        {
            settings.Revert(assignment, _proven, reason);
            return;
        }

        if (status.Now.LastFailure != reason)
            log.Trouble(reason);
        status.Change(now => now with { FailuresInARow = now.FailuresInARow + 1, LastFailure = reason });
    }

    private void Rest(BoardSession session, TimeSpan wait, CancellationToken cancel)
    {
        for (long start = time.GetTimestamp(); wait - time.GetElapsedTime(start) is { Ticks: > 0 } left;)
        {
            heartbeat.Resting();
            bool last = left <= BetweenProbes;
            if (cancel.WaitHandle.WaitOne(last ? left : BetweenProbes) || (!last && !session.Halt()))
                return;
        }
    }
}
