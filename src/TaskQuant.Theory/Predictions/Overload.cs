using MathNet.Numerics.Distributions;

namespace TaskQuant.Theory;

/// <summary>
/// What clipping costs a design: the distortion it would lose if its quantizers' steps went on for ever.
/// </summary>
internal static class Overload
{
    /// <summary>An event that is due so many times in a run fails to come in 5% of runs.</summary>
    public const double MissedEvents = 3;

    /// <summary>
    /// What clipping costs in the frames that are too rare for a run of some length, taking the outputs to be Gaussian.
    /// </summary>
    public static Func<long, double> Unseen(EstimationTask task, Design design)
    {
        Vector deviations = Deviations(task, design);
        Matrix b = ((LinearDecoder)design.Decoder).Matrix;
        (double Last, double Leverage)[] signals = [.. Stacks(design.Combiner).Select(outputs =>
        {
            double Reach(int i) => (design.Channels[i].Values[^1] - design.Channels[i].Values[0]) / 2;
            double last = outputs.Max(i =>
                Math.Max(Reach(i), outputs.Count > 1 ? design.Channels[i].Thresholds.DefaultIfEmpty().Max(Math.Abs) : 0)
                    / deviations[i]);
            Vector slope = outputs.Select(i => b.Column(i) * (Reach(i) / last)).Aggregate((sum, term) => sum + term);
            return (last, slope.PointwisePower(2) * task.TargetWeights);
        }).Where(signal => signal.last is > 0 and < 40)];

        // E[(z − c)²; z > x] for a standard z, whose last value is c.
        static double Beyond(double x, double c) =>
            ((1 + c * c) * Gaussian.Tail(x)) + ((x - 2 * c) * Gaussian.Density(x));
        double Cost(long frames)
        {
            double rare = -Normal.InvCDF(0, 1, Math.Min(0.5, MissedEvents / frames / 2));
            return signals.Sum(signal => 2 * signal.Leverage * Beyond(Math.Max(rare, signal.Last), signal.Last));
        }

        // A recording may have far lighter tails than a Gaussian.
        return frames => Math.Min(Cost(frames), design.Prediction.Distortion);
    }

    public static double Cost(EstimationTask task, Design design)
    {
        double deviations = task.IsGaussian ? 8 : 25;
        Vector means = design.Combiner * (task.InputMean - design.InputMean);
        Vector reaches = means.PointwiseAbs() + deviations * Deviations(task, design);
        Channel[] endless = [.. design.Channels.Zip(reaches, (channel, to) => Extended(channel, to + channel.Dither))];

        Design kept = design with { Rule = DecoderRule.Given };
        double saved = Predictor.Complete(task, kept).Prediction.Distortion -
            Predictor.Complete(task, kept with { Channels = endless }).Prediction.Distortion;
        return Math.Clamp(saved, 0, design.Prediction.Distortion);
    }

    /// <summary>
    /// The outputs of each <see cref="Stack"/>. They follow each other, or alternate with a chain's other part.
    /// </summary>
    private static List<List<int>> Stacks(Matrix combiner)
    {
        Vector[] directions = [.. combiner.EnumerateRows().Select(row => row.Normalize(2))];
        List<List<int>> stacks = [];
        foreach ((int i, Vector direction) in directions.Index())
        {
            if (stacks.TakeLast(2).FirstOrDefault(stack => directions[stack[^1]] * direction > 0.99) is { } same)
                same.Add(i);
            else
                stacks.Add([i]);
        }

        return stacks;
    }

    private static Vector Deviations(EstimationTask task, Design design) => design.Combiner
        .TimesCovariance(task.InputCovariance).RowProducts(design.Combiner)
        .PointwiseMaximum(0).PointwiseSqrt();

    private static Channel Extended(Channel channel, double reach)
    {
        (double[] t, double[] v, _) = channel;
        if (t.Length == 0)
            return channel;

        (double[] Thresholds, double[] Values) Beyond(double threshold, double value, double step, double rise)
        {
            int count = step == 0
                ? 0
                : (int)Math.Clamp((Math.Sign(step) * reach - threshold) / step + 1, 0, 4 * v.Length + 256);
            return ([.. Enumerable.Range(1, count).Select(j => threshold + j * step)],
                [.. Enumerable.Range(1, count).Select(j => value + j * rise)]);
        }

        double gap = Math.Abs(v[1] - v[0]);
        var below = Beyond(t[0], v[0], t.Length > 1 ? t[0] - t[1] : -gap, v[0] - v[1]);
        var above = Beyond(t[^1], v[^1], t.Length > 1 ? t[^1] - t[^2] : gap, v[^1] - v[^2]);
        return new Channel([.. Enumerable.Reverse(below.Thresholds), .. t, .. above.Thresholds],
            [.. Enumerable.Reverse(below.Values), .. v, .. above.Values], channel.Dither);
    }
}
