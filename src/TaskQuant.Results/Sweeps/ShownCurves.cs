namespace TaskQuant.Results;

/// <summary>The curves that a sweep's plots and tables show.</summary>
internal static class ShownCurves
{
    private const string UsualYardstick = "lower-bound";

    /// <summary>Differences of about a line's width, in the panels of the total MSE and of the distortion.</summary>
    private const double SameMse = 0.01, SameDistortion = 0.04;

    /// <summary>Those that were named, those at which the board failed, and a few of the rest.</summary>
    public static Curve[] Of(SweepResult result)
    {
        HashSet<Curve> chosen =
        [
            .. Leaders(result), .. Standing.Of(result).Take(1).Select(winner => winner.Curve),
            .. result.Points.Where(point => point.Run?.Verdict == Verdict.Fail).Select(point => point.Curve),
        ];
        return [.. Distinct(result)
            .Where(curve => !curve.Optional || curve.Name == UsualYardstick || chosen.Contains(curve))];
    }

    /// <summary>Every curve with a point. Against the SNR the budgets share one MMSE and one prior.</summary>
    public static Curve[] Distinct(SweepResult result) =>
        [.. result.Drawn<Curve>().DistinctBy(curve => SweepWords.Label(curve, result.Sweep))];

    /// <summary>The topmost of the curves that are drawn after this one and cover most of it.</summary>
    public static Curve? Covering(Curve curve, Curve[] shown, SweepResult result)
    {
        static bool Near(double? one, double? other, double share) =>
            one == other || (one - other is double gap && Math.Abs(gap) <= share * one);
        bool Covers(SweepPoint above, SweepPoint below) => result.Sweep.Place(above) == result.Sweep.Place(below)
            && Near(above.Mse, below.Mse, SameMse) && Near(above.PredictedLoss, below.PredictedLoss, SameDistortion);

        SweepPoint[] points = result.Along(curve);
        return shown.SkipWhile(other => other != curve).Skip(1).LastOrDefault(other =>
            result.Along(other) is var above
            && 2 * points.Count(point => above.Any(one => Covers(one, point))) > points.Length);
    }

    // Each variant that was asked for is shown by its best method. With no variants there is room for the runner-up,
    // and for the task's default method.
    private static IEnumerable<MethodCurve> Leaders(SweepResult result)
    {
        MethodCurve[] Best(IEnumerable<MethodCurve> rivals) =>
            [.. Standing.Among(result, rivals).Select(standing => standing.Curve).Concat(rivals).Take(1)];
        string Variant(MethodCurve curve) =>
            string.Join(", ", SweepWords.Parts(curve, result.Sweep).Skip(1).Except([MethodCurve.Undithered]));

        IGrouping<string, MethodCurve>[] variants =
            [.. result.Drawn<MethodCurve>().Where(curve => curve.Optional).GroupBy(Variant)];
        return variants is [var all]
            ? [all.First(), .. Best(all), .. Best(all.Except(Best(all)))]
            : variants.SelectMany(Best);
    }
}
