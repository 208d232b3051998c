using OxyPlot;

namespace TaskQuant.Results;

/// <summary>How a curve is drawn. Marks and dashes repeat what colour says, so a plot survives grey print.</summary>
internal sealed record CurveStyle(
    OxyColor Color, double[]? Dashes, double Thickness, MarkerType Mark, bool Hollow = false)
{
    private static readonly MarkerType[] Marks =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    /// <summary>Methods are in colour, and yardsticks grey. An undithered twin is dashed and hollow.</summary>
    public static CurveStyle Of(Curve curve, SweepResult result)
    {
        if (curve is not MethodCurve method)
            return Reference(curve.Name);

        static (DesignRequest, int?, object?) Family(MethodCurve curve) =>
            (curve.Request with { Dither = null }, curve.Bits, curve.Saved);
        int place = result.Drawn<MethodCurve>().Select(Family).Distinct().ToList().IndexOf(Family(method));
        bool undithered = method.Variant?.EndsWith(MethodCurve.Undithered, StringComparison.Ordinal) == true;
        return new CurveStyle(
            PlotStyle.Palette[place % PlotStyle.Palette.Count], undithered ? [3, 2] : null, 1.6,
            Marks[place % Marks.Length], undithered);
    }

    private static CurveStyle Reference(string name) => name switch
    {
        "mmse" => new(PlotStyle.Ink, [6, 3], 1.2, MarkerType.None),
        "prior" => new(PlotStyle.Grey, [6, 3], 1.2, MarkerType.None),
        "lower-bound" => new(PlotStyle.Ink, null, 1.2, MarkerType.None),
        "random-codebook" => new(PlotStyle.Grey, null, 1.2, MarkerType.None),
        "trained-codebook" => new(PlotStyle.Ink, [1, 1.5], 1.6, MarkerType.None),
        "task-ignorant" => new(PlotStyle.Ink, [8, 2.5, 1.5, 2.5], 1.2, MarkerType.None),
        _ => new(PlotStyle.Grey, [1, 1.2], 2.4, MarkerType.None),
    };
}
