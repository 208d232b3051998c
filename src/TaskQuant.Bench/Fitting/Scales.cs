using TaskQuant.Protocol;
using TaskQuant.Theory;

namespace TaskQuant.Bench;

/// <summary>Picks the stimulus scale and each row's scale: as large as can be without clipping.</summary>
internal sealed class Scales
{
    /// <summary>Deviations that a signal must have room for. A Gaussian passes 6 twice in 10⁹; the eigen tasks' tails are far heavier.</summary>
    private const double GaussianPeak = 6, HeavyPeak = 16;

    /// <summary>Rows that the design did not see may reach further than those that it did.</summary>
    private const double RecordingMargin = 1.25;

    private readonly EstimationTask _task;
    private readonly BoardDescription _board;
    private readonly double[] _deviations;
    private readonly double _peak;

    public Scales(EstimationTask task, Design design, BoardDescription board, LiveWiring? live)
    {
        (_task, _board, _deviations) = (task, board, FrameSource.Deviations(task));
        _peak = task is EigenSpectrumTask ? HeavyPeak : GaussianPeak;
        double[][] rows = design.Combiner.ToRowArrays();
        Stimulus = live is null ? Balanced(rows, design) : Wired(live);
        CodesPerUnit = [.. _deviations.Select((deviation, j) => deviation > 0 ? Stimulus.Spread[j] / deviation : 0)];
        Rows = [.. rows.Select((row, i) => RowScale(row, design.Channels[i]))];
    }

    public StimulusScale Stimulus { get; }

    /// <summary>Stimulus codes for one unit of each input; 0 for a constant one.</summary>
    public double[] CodesPerUnit { get; }

    /// <summary>ADC codes for one unit of each output.</summary>
    public double[] Rows { get; }

    /// <summary>The value of an output that sits in the middle of the ADC's range.</summary>
    public static double Centre(Channel channel) => (channel.Thresholds[0] + channel.Thresholds[^1]) / 2;

    private double LargestWeight => (_board.Bits.WeightZero - 1) * (1 - _board.Tolerances.Gain);

    private StimulusScale Wired(LiveWiring live)
    {
        double fullScale = _board.LiveMicrovolts / 1e6, codesPerVolt = _board.Bits.StimulusZero / fullScale;
        for (int j = 0; j < _task.Inputs; j++)
        {
            double reach = Math.Abs(live.MeanVolts(_task, j)) + (3 * Math.Abs(live.VoltsPerUnit[j]) * _deviations[j]);
            if (reach > fullScale)
            {
                throw new InputException(
                    $"Input '{_task.InputNames[j]}' reaches {reach:G3} V within 3 deviations, but the board's live input " +
                    $"ends at {fullScale} V: attenuate it, and say so with --volts-per-unit and --offset-volts.");
            }
        }

        return new StimulusScale(
            _board.Bits,
            [.. _deviations.Select((_, j) => live.MeanVolts(_task, j) * codesPerVolt)],
            [.. _deviations.Select((deviation, j) => deviation * live.VoltsPerUnit[j] * codesPerVolt)]);
    }

    // An output's range fixes the product of stimulus and weights. Rounding the one costs in proportion to the size of
    // the other, so the two are made equally large, as far as the largest weight and the stimulus's peaks allow.
    private StimulusScale Balanced(double[][] rows, Design design)
    {
        double Peak(int j) => _task is RecordingTask recording
            ? Math.Max(GaussianPeak, RecordingMargin * recording.InputPeak[j] / _deviations[j])
            : _peak;
        double[] fullest = [.. _deviations.Select((deviation, j) => deviation > 0 ? (_board.Bits.StimulusZero - 1) / Peak(j) : 0)];
        double[] weights = [.. rows.SelectMany((row, i) =>
        {
            double scale = _board.Gain * AdcLimit(design.Channels[i]);
            return row.Select((weight, j) => fullest[j] > 0 ? Math.Abs(scale * weight * _deviations[j] / fullest[j]) : 0);
        })];
        double balance = Math.Pow(weights.Sum(weight => weight * weight) / (rows.Length * fullest.Sum(codes => codes * codes)), 0.25);
        double share = Math.Max(balance, weights.Max() / LargestWeight) is > 0 and < 1 and var less ? less : 1;
        return new StimulusScale(_board.Bits, new double[_task.Inputs], [.. fullest.Select(codes => share * codes)]);
    }

    private double AdcLimit(Channel channel) => channel.Step is double step
        ? 2 * _board.Bits.AdcZero / channel.Levels / step
        : 2 * _board.Bits.AdcZero / Math.Max(1.05 * (channel.Thresholds[^1] - channel.Thresholds[0]), channel.Values.Max() - channel.Values.Min());

    private double RowScale(double[] row, Channel channel)
    {
        double largest = row.Select((weight, j) => CodesPerUnit[j] == 0 ? 0 : Math.Abs(weight / CodesPerUnit[j])).Max();
        (double rest, double reach) = PartialSums(row);

        // The dither DAC carries the output's zero as well as its dither, and keeps some room for offsets.
        double ditherLimit = 0.6 * _board.Bits.AdcZero / ((channel.Dither / 2) + Math.Abs(Centre(channel) + rest));
        double headroom = Math.Max(0.5 * _board.Headroom, (0.95 * _board.Headroom) - (row.Length * _board.Tolerances.Charge));
        double scale = Math.Min(Math.Min(AdcLimit(channel), ditherLimit), Math.Min(LargestWeight / _board.Gain / largest, headroom / reach));

        // A whole number of codes to a step keeps the cells equal.
        return channel.Step is double step && scale * step + 1e-9 >= 1 ? Math.Floor((scale * step) + 1e-9) / step : scale;
    }

    /// <summary>The output at the inputs' means, and the furthest that the integrator strays on its way there.</summary>
    private (double Resting, double Reach) PartialSums(double[] row)
    {
        int[] used = [.. Enumerable.Range(0, row.Length).Where(j => row[j] != 0 && CodesPerUnit[j] != 0)];
        double mean = 0, variance = 0, reach = 0;
        for (int place = 0; place < used.Length; place++)
        {
            int j = used[place];
            double withEarlier = 0;
            foreach (int earlier in used.AsSpan(0, place))
                withEarlier += row[earlier] * _task.InputCovariance.At(earlier, j);
            variance += row[j] * ((2 * withEarlier) + (row[j] * _task.InputCovariance.At(j, j)));
            mean += row[j] * Stimulus.Rest[j] / CodesPerUnit[j];
            reach = Math.Max(reach, Math.Abs(mean) + (_peak * Math.Sqrt(Math.Max(0, variance))));
        }

        return (mean, reach);
    }
}
