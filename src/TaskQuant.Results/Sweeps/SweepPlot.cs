using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace TaskQuant.Results;

/// <summary>A sweep's <see cref="SweepPanel"/>s on one axis of bits or of the SNR.</summary>
internal sealed class SweepPlot
{
    public const int Width = 920, Height = 680;

    /// <summary>Stands in for a line of one point.</summary>
    private static readonly ScreenPoint[] Dash = [new(-2, -0.15), new(2, -0.15), new(2, 0.15), new(-2, 0.15)];

    private readonly SweepResult _result;
    private readonly PlotModel _plot;

    private SweepPlot(SweepResult result) =>
        (_result, _plot) = (result, PlotStyle.Plot(SweepWords.Task(result.Sweep)));

    public static PlotModel Of(SweepResult result) => new SweepPlot(result).Draw();

    private PlotModel Draw()
    {
        string board = _result.Sweep.Rig.IsSimulated ? "an emulated board" : "the board";
        _plot.Subtitle =
            $"Lines are predicted. Marks are achieved on {board}, over {SweepWords.Frames(_result.Sweep.Job)}.";
        _plot.SubtitleFontSize = 12;
        _plot.ClipTitle = false;
        _plot.PlotAreaBorderThickness = new OxyThickness(0);
        _plot.Legends.Add(PlotStyle.Legend());
        _plot.Axes.Add(SweepAxes.Bottom(_result.Sweep));
        foreach ((int place, SweepPanel panel) in SweepPanel.Of(_result).Index())
        {
            _plot.Axes.Add(panel.Axis);
            DrawBand(panel);
            foreach (Curve curve in _result.Drawn<Curve>().DistinctBy(curve => SweepWords.Label(curve, _result.Sweep)))
            {
                bool level = curve is YardstickCurve { IsLevel: true };
                if (!level || (place == 0 && _result.Along(curve).Min(point => point.Mse) <= panel.Axis.Maximum))
                    DrawCurve(curve, panel, inLegend: place == 0);
            }

            DrawUnquantized(panel);
            DrawFailures(panel, inLegend: place == 0);
        }

        return _plot;
    }

    // A log scale has no place for zero.
    private DataPoint[] Points(IEnumerable<SweepPoint> points, SweepPanel panel, Func<SweepPoint, double?> value) =>
        [.. points.Select(point => new DataPoint(_result.Sweep.Place(point), value(point) ?? double.NaN))
            .Where(point => double.IsFinite(point.Y) && (panel.Axis is not LogarithmicAxis || point.Y > 0))];

    private void DrawCurve(Curve curve, SweepPanel panel, bool inLegend)
    {
        CurveStyle style = CurveStyle.Of(curve, _result);
        SweepPoint[] points = _result.Along(curve);
        DataPoint[] predicted = Points(points, panel, panel.Predicted);
        LineSeries Series(IEnumerable<DataPoint> data, bool line, MarkerType mark) => new()
        {
            ItemsSource = data.ToArray(),
            YAxisKey = panel.Axis.Key,
            Color = style.Color,
            LineStyle = line ? LineStyle.Solid : LineStyle.None,
            Dashes = style.Dashes,
            StrokeThickness = style.Thickness,
            MarkerType = mark,
            MarkerOutline = Dash,
            MarkerSize = mark is MarkerType.Circle or MarkerType.Square ? 3.2 : 3.8,
            MarkerFill = style.Hollow ? OxyColors.White : style.Color,
            MarkerStroke = style.Color,
            MarkerStrokeThickness = 1.2,
        };

        _plot.Series.Add(Series(predicted, line: true, predicted.Length == 1 ? MarkerType.Custom : MarkerType.None));
        _plot.Series.Add(Series(Points(points, panel, panel.Achieved), line: false, style.Mark));
        if (inLegend)
        {
            LineSeries entry = Series([], line: true, style.Mark);
            entry.Title = PlotStyle.Text(SweepWords.Label(curve, _result.Sweep));
            _plot.Series.Add(entry);
        }
    }

    // Proposition 1: the best vector quantizer lies between the two bounds.
    private void DrawBand(SweepPanel panel)
    {
        DataPoint[] Bound(string name) =>
            Points(_result.Points.Where(point => point.Curve.Name == name), panel, panel.Predicted);
        DataPoint[] upper = Bound("random-codebook"), lower = Bound("lower-bound");
        if (upper.Length < 2 || lower.Length < 2 || _result.Sweep is { AgainstSnr: true, Budgets.Count: > 1 })
            return;

        var band = new AreaSeries
        {
            YAxisKey = panel.Axis.Key,
            Color = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(45, PlotStyle.Grey),
        };
        band.Points.AddRange(upper);
        band.Points2.AddRange(lower.Where(point => point.X <= upper[^1].X));
        _plot.Series.Add(band);
    }

    // It is drawn as the MMSE is, whose entry in the legend serves both.
    private void DrawUnquantized(SweepPanel panel)
    {
        if (panel.Unquantized is null)
            return;
        CurveStyle style = CurveStyle.Of(YardstickCurve.Mmse, _result);
        _plot.Series.Add(new LineSeries
        {
            ItemsSource = Points(_result.Points, panel, panel.Unquantized).DistinctBy(point => point.X).ToArray(),
            YAxisKey = panel.Axis.Key,
            Color = style.Color,
            Dashes = style.Dashes,
            StrokeThickness = style.Thickness,
        });
    }

    private void DrawFailures(SweepPanel panel, bool inLegend)
    {
        DataPoint[] failed =
            Points(_result.Points.Where(point => point.Run?.Verdict == Verdict.Fail), panel, panel.Achieved);
        _plot.Series.Add(new LineSeries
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
