using System.Collections.Immutable;
using System.Diagnostics;
using TaskQuant.Bench;

namespace TaskQuant.Results;

/// <summary>A run's totals at one moment.</summary>
internal sealed record Checkpoint(double Seconds, long Frames, long FramesLost, Score? Score);

/// <summary>Samples a run's totals as it streams. Any thread may read them.</summary>
internal sealed class Checkpoints : IRunListener
{
    /// <summary>A point is kept when the frames have grown by a quarter, or the time by a hundredth.</summary>
    private const double FrameGrowth = 1.25, TimeGrowth = 1.01;

    private const double SecondsBetweenSamples = 1;

    private readonly Stopwatch _clock = new();
    private volatile ImmutableList<Checkpoint> _history = [];
    private volatile Checkpoint _latest = new(0, 0, 0, null);
    private Checkpoint _lastKept = new(0, 0, 0, null);

    /// <summary>At most a second and a batch old.</summary>
    public Checkpoint Latest => _latest;

    /// <summary>Some hundreds of points, however long the run.</summary>
    public IReadOnlyList<Checkpoint> History => _history;

    public void Started(RunSetup setup) => _clock.Start();

    public void Scored(Batch batch, Tally tally)
    {
        double seconds = _clock.Elapsed.TotalSeconds;
        bool grown = tally.Frames > FrameGrowth * _lastKept.Frames;
        if (grown || seconds >= _latest.Seconds + SecondsBetweenSamples)
            Take(seconds, tally, keep: grown || seconds >= TimeGrowth * _lastKept.Seconds);
    }

    public void Ended(RunResult result) =>
        Take(Math.Max(_latest.Seconds, result.Elapsed.TotalSeconds), result.Tally, true);

    private void Take(double seconds, Tally tally, bool keep)
    {
        _latest = new Checkpoint(seconds, tally.Frames, tally.FramesLost, tally.Score());
        if (keep && tally.Frames > _lastKept.Frames)
            _history = _history.Add(_lastKept = _latest);
    }
}
