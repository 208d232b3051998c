namespace TaskQuant.Results;

/// <summary>The second run's error less the first's, with a 95% interval.</summary>
internal sealed record Difference(double Value, double Low, double High)
{
    private const double Rounding = 1e-9;

    public bool BeyondChance => Low > 0 || High < 0;

    /// <summary>On the same frames, what makes a frame hard for both runs cancels.</summary>
    public static Difference Paired(IEnumerable<(double First, double Second)> errors)
    {
        (double mean, double margin) = MeanOf(errors.Select(pair =>
            Math.Abs(pair.Second - pair.First) <= Rounding * pair.First ? 0 : pair.Second - pair.First));
        return new Difference(mean, mean - margin, mean + margin);
    }

    public static Difference Unpaired(IEnumerable<double> first, IEnumerable<double> second)
    {
        ((double Mean, double Margin) a, (double Mean, double Margin) b) = (MeanOf(first), MeanOf(second));
        return Around(b.Mean - a.Mean, double.Hypot(a.Margin, b.Margin), double.Hypot(a.Margin, b.Margin));
    }

    /// <summary>From the runs' own intervals, which are not symmetric.</summary>
    public static Difference? Unpaired(DistortionFigures first, DistortionFigures second) =>
        first is { Achieved: double a, Low: double aLow, High: double aHigh }
        && second is { Achieved: double b, Low: double bLow, High: double bHigh }
            ? Around(b - a, double.Hypot(b - bLow, aHigh - a), double.Hypot(bHigh - b, a - aLow))
            : null;

    private static Difference Around(double value, double below, double above) =>
        new(value, value - below, value + above);

    private static (double Mean, double Margin) MeanOf(IEnumerable<double> values)
    {
        var mean = new RunningMean();
        foreach (double value in values)
            mean.Add(value);
        return (mean.Mean, mean.Margin95);
    }
}
