using OxyPlot;
using OxyPlot.Axes;

namespace TaskQuant.Results;

/// <summary>A sweep's axes. Their ranges serve the methods: a yardstick may run off the plot.</summary>
internal static class SweepAxes
{
    public static Axis Bottom(Sweep sweep)
    {
        double[] places = [.. sweep.Points.Select(planned => sweep.Place(planned.Point))];
        (double first, double last) = (places[0], places[^1]);
        double margin = first == last ? 1 : 0.02 * (last - first);
        LinearAxis axis =
            Framed(PlotStyle.Linear(AxisPosition.Bottom, sweep.AgainstSnr ? "SNR (dB)" : "Bits per frame"));
        axis.MajorGridlineStyle = LineStyle.None; // It would join the panels.
        (axis.Minimum, axis.Maximum, axis.MinimumMajorStep) = (first - margin, last + margin, sweep.AgainstSnr ? 0 : 1);
        return axis;
    }

    /// <summary>Points far above the prior would flatten the rest. The lower panel still has them.</summary>
    public static Axis Mse(SweepResult result)
    {
        if (result.Sweep.AgainstSnr)
            return Logarithmic(result, "Total MSE", point => [point.Mse, point.Run?.Score?.Mse]);

        EstimationTask task = result.Sweep.Job.Task;
        double[] values = [task.Mmse, .. Finite(result.Points.Where(IsNoPrior)
            .SelectMany(point => new[] { point.Mse, point.Run?.Score?.Mse }))];
        double prior = Math.Max(task.PriorVariance, result.Points.Max(point => point.Run?.Score?.Unquantized) ?? 0);
        double worstCurve = result.Drawn<MethodCurve>().Max(curve => result.Along(curve).Min(point => point.Mse)) ?? 0;
        double least = values.Min();
        double most = Math.Min(values.Max(), Math.Clamp(1.1 * worstCurve, 1.5 * prior, 3 * prior));
        if (task.PriorVariance - least < 1.5 * (most - least))
            most = Math.Max(most, task.PriorVariance);

        double margin = 0.05 * Math.Max(most - least, 1e-3 * most);
        LinearAxis axis = Framed(PlotStyle.Linear(AxisPosition.Left, "Total MSE"));
        (axis.Minimum, axis.Maximum, axis.IntervalLength) = (least - margin, most + margin, 30);
        axis.StringFormat = "G5";
        return axis;
    }

    public static Axis Logarithmic(SweepResult result, string title, Func<SweepPoint, double?[]> values)
    {
        (double least, double most) = Range(result, values);
        LogarithmicAxis axis = Framed(PlotStyle.Logarithmic(AxisPosition.Left, title));
        (axis.Minimum, axis.Maximum) = (least / 1.5, 1.5 * most);
        axis.IntervalLength = 30;
        axis.UseSuperExponentialFormat = axis is not { Minimum: > 1e-4, Maximum: < 1e6 };
        return axis;
    }

    /// <summary>The range that a log scale would have, but with a narrower margin, and in decibels.</summary>
    public static Axis Decibels(SweepResult result, string title, Func<SweepPoint, double?[]> values)
    {
        (double least, double most) = Range(result, values);
        (least, most) = (10 * Math.Log10(least), 10 * Math.Log10(most));
        double margin = 0.05 * Math.Max(most - least, 1);
        LinearAxis axis = Framed(PlotStyle.Linear(AxisPosition.Left, $"{title} (dB)"));
        (axis.Minimum, axis.Maximum, axis.IntervalLength) = (least - margin, most + margin, 30);
        return axis;
    }

    private static (double Least, double Most) Range(SweepResult result, Func<SweepPoint, double?[]> values)
    {
        double[] Positive(Func<SweepPoint, bool> wanted) =>
            [.. Finite(result.Points.Where(wanted).SelectMany(values)).Where(value => value > 0)];
        double[] all = [.. Positive(IsNoPrior).DefaultIfEmpty(1)];
        double floor = Positive(point => point.Run is not null).DefaultIfEmpty().Min() / 4;
        return (Math.Max(all.Min(), floor), all.Max());
    }

    private static bool IsNoPrior(SweepPoint point) => point.Curve.Name != YardstickCurve.Prior.Name;

    private static IEnumerable<double> Finite(IEnumerable<double?> values) =>
        values.OfType<double>().Where(double.IsFinite);

    private static T Framed<T>(T axis)
        where T : Axis
    {
        (axis.AxislineStyle, axis.AxislineColor) = (LineStyle.Solid, PlotStyle.Grey);
        return axis;
    }
}
