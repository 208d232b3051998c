using Microsoft.Extensions.Logging;
using TaskQuant.Bench;
using TaskQuant.Boards;
using TaskQuant.Results;

namespace TaskQuant.Hil;

/// <summary>One assignment's board from run to run: connected, designed for and calibrated only as needed.</summary>
internal sealed class BoardSession(Assignment assignment, BenchStatus status, TimeProvider time, ILogger log)
    : IDisposable
{
    private Board? _board;
    private RunSetup? _setup;
    private long? _calibrated;

    public Assignment Assignment => assignment;

    /// <summary>Whether the assignment has shown that it suits its board.</summary>
    public bool Proven => _setup is not null;

    public void Connect(CancellationToken cancel)
    {
        if (_board is not null)
            return;
        _board = assignment.Address.Open(cancel);
        log.Connected(_board.Name, _board.Description.Name);
        status.Change(now => now with { BoardProblem = null });
    }

    /// <summary>Each run programs the board afresh.</summary>
    public RunResult Run(Job job, RunRecorder recorder, Heartbeat heartbeat, CancellationToken cancel)
    {
        var listener = new Listeners(heartbeat, recorder);
        RunSetup setup = Prepare(_board!, job, listener, cancel);
        status.Change(now => now with { Setup = setup, Checkpoints = recorder.Checkpoints });
        RunResult result = BenchRun.Execute(_board!, setup, listener, cancel);

        // A calibration that was disturbed would otherwise fail every run until the next is due.
        if (result.Verdict == Verdict.Fail)
            _calibrated = null;
        return result;
    }

    /// <summary>Stops the board, which is also how to ask whether it is still there. If not, it is let go.</summary>
    public bool Halt()
    {
        try
        {
            _board?.Stop();
            return true;
        }
        catch (BoardException)
        {
            Disconnect();
            return false;
        }
    }

    /// <summary>What comes back may be another board of the same kind, so it is calibrated again.</summary>
    public void Disconnect()
    {
        _board?.Dispose();
        (_board, _calibrated) = (null, null);
    }

    public void Dispose()
    {
        Halt();
        Disconnect();
    }

    private RunSetup Prepare(Board board, Job job, IRunListener listener, CancellationToken cancel)
    {
        if (_calibrated is long then && time.GetElapsedTime(then).TotalSeconds < assignment.Settings.Recalibrate)
            return _setup! with { Job = job };
        _setup = _setup?.Board == board.Description
            ? RunSetup.Prepare(board, job, _setup.Plan, listener, cancel)
            : RunSetup.Prepare(board, job, listener, cancel);
        _calibrated = time.GetTimestamp();
        status.Change(now => now with { Calibrated = job.Calibrate ? time.GetUtcNow() : null });
        if (job.Calibrate)
            log.Calibrated();
        return _setup;
    }
}
