namespace TaskQuant.Bench;

/// <summary>A run's totals at one moment.</summary>
internal sealed record Totals(double Seconds, long Frames, long FramesLost, Score? Score);

/// <summary>Running sums over a run. They are taken frame by frame, so batching leaves no trace.</summary>
/// <param name="weights">Each target's weight; null in live mode, where there is no truth to score against.</param>
/// <param name="task">Where the frames come from; null for stored ones.</param>
internal sealed class Tally(Design design, double[]? weights, EstimationTask? task = null)
{
    private readonly Func<long, double>? _unseen = task?.Unseen(design);
    private readonly DecisionTally? _decisions = design.Decision is null ? null : new(design, task?.Decision);
    private readonly double[] _errors = new double[design.Targets], _unquantizedErrors = new double[design.Targets];
    private readonly long[][] _histograms = [.. design.Channels.Select(channel => new long[channel.Levels])];
    private readonly RunningMean _distortion = new();

    public long Frames { get; private set; }

    public long FramesLost { get; private set; }

    /// <summary>Frames unlike all that a network was trained on; null for other decoders.</summary>
    public long? Unfamiliar { get; private set; } = design.Decoder is NetworkDecoder ? 0 : null;

    /// <summary>How often each output gave each code.</summary>
    public IReadOnlyList<long[]> Histograms => _histograms;

    /// <summary>Null until there is something to score.</summary>
    public Score? Score()
    {
        if (weights is null || Frames == 0)
            return null;
        double[] errors = [.. _errors.Select(sum => sum / Frames)];
        double[] unquantized = [.. _unquantizedErrors.Select(sum => sum / Frames)];
        double mean = _distortion.Mean;

        // On the log scale, since a mean of squared errors is positive and skewed.
        double factor = mean > 0 ? Math.Exp(_distortion.Margin95 / mean) : 1;
        double Total(double[] each) => each.Zip(weights, (error, weight) => error * weight).Sum();
        return new Score
        {
            Mse = Total(errors),
            Unquantized = Total(unquantized),
            Distortion = mean,
            Low = mean / factor,
            High = (mean * factor) + (_unseen?.Invoke(Frames) ?? 0),
            ErrorRate = _decisions?.Rate(Frames),
            Confusion = _decisions?.Confusion,
            TargetMse = errors,
            TargetUnquantized = unquantized,
        };
    }

    public Totals After(TimeSpan elapsed) => new(elapsed.TotalSeconds, Frames, FramesLost, Score());

    public void Lose(long frames) => FramesLost += frames;

    public void Add(Batch batch)
    {
        (long[][] histograms, int k) = (_histograms, _errors.Length);
        var network = design.Decoder as NetworkDecoder;
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            if (!batch.Arrived[frame])
            {
                FramesLost++;
                continue;
            }

            Frames++;
            ReadOnlySpan<ushort> codes = batch.Codes.AsSpan(frame * histograms.Length, histograms.Length);
            for (int i = 0; i < codes.Length; i++)
                histograms[i][codes[i]]++;
            if (network?.Knows(codes) == false)
                Unfamiliar++;
            int at = frame * k;
            if (weights is not null)
                Add(batch.Targets.AsSpan(at, k), batch.Unquantized.AsSpan(at, k), batch.Estimates.AsSpan(at, k));
        }
    }

    private void Add(ReadOnlySpan<double> targets, ReadOnlySpan<double> unquantized, ReadOnlySpan<double> estimates)
    {
        (double[] errors, double[] unquantizedErrors, double[] weight) = (_errors, _unquantizedErrors, weights!);
        double distortion = 0;
        for (int t = 0; t < targets.Length; t++)
        {
            double error = targets[t] - estimates[t], unavoidable = targets[t] - unquantized[t];
            double added = unquantized[t] - estimates[t];
            errors[t] += error * error;
            unquantizedErrors[t] += unavoidable * unavoidable;
            distortion += weight[t] * added * added;
        }

        _distortion.Add(distortion);
        _decisions?.Add(targets, unquantized, estimates);
    }
}
