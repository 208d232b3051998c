namespace TaskQuant.Bench;

/// <summary>A least-squares line through what a board gave, against what it should have given.</summary>
/// <param name="Residual">The variance about the line.</param>
/// <param name="Spread">The variance of the ideal values.</param>
internal sealed record Line(double Slope, double Intercept, double Residual, double Mean, double Spread, int Count)
{
    /// <summary>What rounding to a whole word adds to a variance.</summary>
    public const double Rounding = 1.0 / 12;

    /// <summary>Fewer points than this leave nothing to measure the residual on.</summary>
    public const int FewestPoints = 3;

    public double SlopeError => Math.Sqrt(Math.Max(Residual, Rounding) / (Count * Math.Max(Spread, 1)));

    public double InterceptError => SlopeError * Math.Sqrt(Math.Max(Spread, 1) + (Mean * Mean));

    /// <summary>The most that errors of this rms can change the slope.</summary>
    public double Tilt(double rms) => rms / Math.Sqrt(Math.Max(Spread, 1));

    /// <summary>Where the ideal values hardly vary there is no slope to measure, and it is taken as 1.</summary>
    public static Line Fit(IReadOnlyList<(double Ideal, double Measured)> points)
    {
        if (points.Count < FewestPoints)
            return new Line(0, 0, 0, 0, 0, 1);
        double x = points.Average(point => point.Ideal), y = points.Average(point => point.Measured);
        double spread = points.Average(point => (point.Ideal - x) * (point.Ideal - x));
        double slope = spread < 1 ? 1 : points.Average(point => (point.Ideal - x) * (point.Measured - y)) / spread;
        double squares = points.Sum(point => Math.Pow(point.Measured - y - (slope * (point.Ideal - x)), 2));
        return new Line(slope, y - (slope * x), squares / (points.Count - 2), x, spread, points.Count);
    }
}
