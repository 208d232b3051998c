using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace TaskQuant.Results;

/// <summary>Draws a sweep's curves in the panels of a plot.</summary>
internal sealed class SweepSeries(SweepResult result, Curve[] shown, PlotModel plot)
{
    /// <summary>Stands in for a line of one point.</summary>
    private static readonly ScreenPoint[] Dash = [new(-2, -0.15), new(2, -0.15), new(2, 0.15), new(-2, 0.15)];

    /// <param name="first">The first panel alone has the MMSE and the prior, and it fills the legend.</param>
    public void Draw(SweepPanel panel, bool first)
    {
        DrawBand(panel);
        foreach (Curve curve in shown)
        {
            bool level = curve is YardstickCurve { IsLevel: true };
            if (!level || (first && result.Along(curve).Min(panel.Predicted) <= panel.Axis.Maximum))
                DrawCurve(curve, panel, inLegend: first);
        }

        DrawUnquantized(panel);
        DrawFailures(panel, inLegend: first);
    }

    // A log scale has no place for zero.
    private DataPoint[] Points(IEnumerable<SweepPoint> points, SweepPanel panel, Func<SweepPoint, double?> value) =>
        [.. points.Select(point => new DataPoint(result.Sweep.Place(point), value(point) ?? double.NaN))
            .Where(point => double.IsFinite(point.Y) && (panel.Axis is not LogarithmicAxis || point.Y > 0))];

    private void DrawCurve(Curve curve, SweepPanel panel, bool inLegend)
    {
        CurveStyle style = CurveStyle.Of(curve, shown);
        SweepPoint[] points = result.Along(curve);
        DataPoint[] predicted = Points(points, panel, panel.Predicted);
        LineSeries Series(IEnumerable<DataPoint> data, bool line, MarkerType mark) => new()
        {
            ItemsSource = data.ToArray(),
            YAxisKey = panel.Axis.Key,
            Color = style.Color,
            Dashes = style.Dashes,
            StrokeThickness = line ? style.Thickness : 0,
            MarkerType = mark,
            MarkerOutline = Dash,
            MarkerSize = mark is MarkerType.Circle or MarkerType.Square ? 3.2 : 3.8,
            MarkerFill = style.Hollow ? OxyColors.White : style.Color,
            MarkerStroke = style.Color,
            MarkerStrokeThickness = 1.2,
        };

        plot.Series.Add(Series(predicted, line: true, predicted.Length == 1 ? MarkerType.Custom : MarkerType.None));
        plot.Series.Add(Series(Points(points, panel, panel.Achieved), line: false, style.Mark));
        if (!inLegend)
            return;

        void Name(LineSeries entry, string text)
        {
            entry.Title = PlotStyle.Text(text);
            plot.Series.Add(entry);
        }

        Name(Series([], line: true, style.Mark), SweepWords.Label(curve, result.Sweep));
        if (ShownCurves.Hiding(curve, shown, result) is string note)
            Name(Series([], line: false, MarkerType.None), note);
    }

    // Proposition 1: the best vector quantizer lies between the two bounds.
    private void DrawBand(SweepPanel panel)
    {
        DataPoint[] Bound(string name) =>
            Points(result.Points.Where(point => point.Curve.Name == name), panel, panel.Predicted);
        DataPoint[] upper = Bound("random-codebook"), lower = Bound("lower-bound");
        if (upper.Length < 2 || lower.Length < 2 || result.Sweep is { AgainstSnr: true, Budgets.Count: > 1 })
            return;

        var band = new AreaSeries
        {
            YAxisKey = panel.Axis.Key,
            Color = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(45, PlotStyle.Grey),
        };
        band.Points.AddRange(upper);
        band.Points2.AddRange(lower.Where(point => point.X <= upper[^1].X));
        plot.Series.Add(band);
    }

    // It is drawn as the MMSE is, whose entry in the legend serves both.
    private void DrawUnquantized(SweepPanel panel)
    {
        if (panel.Unquantized is null)
            return;
        CurveStyle style = CurveStyle.Of(YardstickCurve.Mmse, shown);
        plot.Series.Add(new LineSeries
        {
            ItemsSource = Points(result.Points, panel, panel.Unquantized).DistinctBy(point => point.X).ToArray(),
            YAxisKey = panel.Axis.Key,
            Color = style.Color,
            Dashes = style.Dashes,
            StrokeThickness = style.Thickness,
        });
    }

    private void DrawFailures(SweepPanel panel, bool inLegend)
    {
        DataPoint[] failed =
            Points(result.Points.Where(point => point.Run?.Verdict == Verdict.Fail), panel, panel.Achieved);
        plot.Series.Add(new LineSeries
        {
            Title = inLegend && failed.Length > 0 ? "the board failed" : null,
            ItemsSource = failed,
            YAxisKey = panel.Axis.Key,
            LineStyle = LineStyle.None,
            MarkerType = MarkerType.Cross,
            MarkerSize = 8,
            MarkerStroke = PlotStyle.Ink,
            MarkerStrokeThickness = 1.4,
        });
    }
}
