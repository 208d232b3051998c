using TaskQuant.Protocol;

namespace TaskQuant.Hil;

/// <summary>Tells the status and the log how far one run of the service has got with its board.</summary>
internal sealed class StatusListener(BenchStatus status, Checkpoints checkpoints, ILogger log) : IRunListener
{
    private Design? _live;

    public bool Greeted { get; private set; }

    public void Connected(BoardDescription board, bool anew)
    {
        Greeted = true;
        if (anew)
            log.Connected(status.Now.Address, board.Name);
        status.Change(now => now with { BoardProblem = null });
    }

    public void Started(RunSetup setup)
    {
        if (setup.Calibrated is not null && setup.Calibrated != status.Now.Calibrated)
            log.Calibrated();
        _live = setup.Job.Live is null ? null : setup.Design;
        status.Change(now =>
            now with { Setup = setup, Checkpoints = checkpoints, Calibrated = setup.Calibrated, Estimates = null });
    }

    public void Scored(Batch batch, Tally tally)
    {
        if (_live is null || batch.Arrived.AsSpan(0, batch.Frames).LastIndexOf(true) is not (>= 0 and int frame))
            return;
        double[] estimates =
            [.. _live.TargetMean.Select((mean, t) => mean + batch.Estimates[(frame * _live.Targets) + t])];
        status.Change(now => now with { Estimates = estimates });
    }
}
