using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace TaskQuant.Results;

/// <summary>The plots of a run's report and of the status page.</summary>
internal static class RunPlots
{
    /// <summary>The running mean with its 95% interval, and the mean of each stretch, to show a late change.</summary>
    public static PlotModel Progress(IReadOnlyList<ProgressPoint> points, double predicted)
    {
        var band = new AreaSeries { Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(40, PlotStyle.Blue) };
        var mean = new LineSeries { Title = "achieved so far", Color = PlotStyle.Blue };
        var stretches = new ScatterSeries
        {
            Title = "latest frames",
            MarkerType = MarkerType.Circle,
            MarkerSize = 3,
            MarkerFill = PlotStyle.Grey,
        };
        (long frames, double sum) = (0, 0);
        foreach (ProgressPoint point in points)
        {
            double achieved = point.Distortion ?? double.NaN, total = achieved * point.Frames;
            band.Points.Add(new(point.Frames, point.Low ?? achieved));
            band.Points2.Add(new(point.Frames, point.High ?? achieved));
            mean.Points.Add(new(point.Frames, achieved));
            stretches.Points.Add(new(point.Frames, (total - sum) / (point.Frames - frames)));
            (frames, sum) = (point.Frames, total);
        }

        LogarithmicAxis across = PlotStyle.Logarithmic(AxisPosition.Bottom, "frames scored");
        (across.Minimum, across.Maximum, across.StringFormat) = (points[0].Frames / 1.2, frames * 1.2, "N0");
        LineSeries prediction = Predicted([new(across.Minimum, predicted), new(across.Maximum, predicted)]);
        return Plot([across, Distortion()], band, mean, stretches, prediction);
    }

    /// <summary>Each run's distortion with its 95% interval, against its own prediction.</summary>
    public static PlotModel History(IReadOnlyList<RunSummary> runs)
    {
        var achieved = new ScatterErrorSeries
        {
            Title = "achieved",
            MarkerType = MarkerType.Circle,
            MarkerSize = 3,
            MarkerFill = PlotStyle.Blue,
            ErrorBarColor = PlotStyle.Sky,
            ErrorBarStopWidth = 0,
        };
        achieved.Points.AddRange(runs.Select(run => new ScatterErrorPoint(
            run.Run ?? 0, run.Distortion.Achieved ?? double.NaN, 0, run.Distortion.Achieved - run.Distortion.Low
                ?? 0)));
        LinearAxis across = PlotStyle.Linear(AxisPosition.Bottom, "run");
        (across.MinimumMajorStep, across.StringFormat, across.IntervalLength) = (1, "0", 80);
        IEnumerable<DataPoint> steps = runs.SelectMany(run =>
            new[] { -0.5, 0.5 }.Select(
                side => new DataPoint((run.Run ?? 0) + side, run.Distortion.Predicted ?? double.NaN)));

        // An axis makes room for points, but not for their error bars.
        var room = new ScatterSeries { MarkerType = MarkerType.None };
        room.Points.AddRange(achieved.Points.SelectMany(point =>
            new ScatterPoint[] { new(point.X, point.Y - point.ErrorY), new(point.X, point.Y + point.ErrorY) }));
        return Plot([across, Distortion()], room, achieved, Predicted(steps));
    }

    public static PlotModel Histogram(CodeHistogram histogram, int output)
    {
        var seen = new RectangleBarSeries { FillColor = PlotStyle.Sky, StrokeThickness = 0, LabelFormatString = null };
        var expected = new LineSeries { Color = PlotStyle.Vermilion, LineJoin = LineJoin.Miter, StrokeThickness = 1.5 };
        double frames = Math.Max(1, histogram.Counts.Sum());
        foreach ((int bin, (long count, double share)) in histogram.Counts.Zip(histogram.Expected).Index())
        {
            double left = (bin * histogram.Width) - 0.5;
            double right = Math.Min(left + histogram.Width, histogram.Levels - 0.5);
            seen.Items.Add(new RectangleBarItem(left, 0, right, count / frames));
            expected.Points.AddRange([new(left, share), new(right, share)]);
        }

        LinearAxis codes = PlotStyle.Linear(AxisPosition.Bottom, $"code of output {output}");
        LinearAxis shares = PlotStyle.Linear(AxisPosition.Left, "share of frames");
        (codes.MinimumMajorStep, shares.Minimum, shares.MaximumPadding, shares.IntervalLength) = (1, 0, 0.05, 35);
        return Plot([codes, shares], seen, expected);
    }

    private static LinearAxis Distortion()
    {
        LinearAxis axis = PlotStyle.Linear(AxisPosition.Left, "distortion");
        (axis.MinimumPadding, axis.MaximumPadding, axis.IntervalLength, axis.StringFormat) = (0.15, 0.15, 45, "G4");
        return axis;
    }

    private static LineSeries Predicted(IEnumerable<DataPoint> points) => new()
    {
        Title = "predicted",
        Color = PlotStyle.Vermilion,
        LineStyle = LineStyle.Dash,
        ItemsSource = points.ToArray(),
    };

    public static PlotModel Plot(Axis[] axes, params Series[] series)
    {
        PlotModel plot = PlotStyle.Plot();
        Array.ForEach(axes, plot.Axes.Add);
        Array.ForEach(series, plot.Series.Add);
        if (series.Any(one => one.Title is not null))
            plot.Legends.Add(PlotStyle.Legend(LegendPosition.TopLeft));
        return plot;
    }
}
