namespace TaskQuant.Bench;

/// <summary>The budgets or SNRs at which a curve has less predicted MSE than its rivals.</summary>
/// <remarks>Predictions decide, since close rivals' achieved errors differ mostly by chance.</remarks>
internal sealed record Standing(MethodCurve Curve, double[] Wins)
{
    /// <summary>Most wins first. A place with one curve is no contest, and a tie goes to the earlier curve.</summary>
    public static Standing[] Among(SweepResult result, IEnumerable<MethodCurve> rivals) =>
    [
        .. rivals.SelectMany(result.Along).GroupBy(result.Sweep.Place).Where(place => place.Count() > 1)
            .OrderBy(place => place.Key)
            .GroupBy(place => (MethodCurve)place.MinBy(point => point.Mse)!.Curve, place => place.Key)
            .Select(wins => new Standing(wins.Key, [.. wins]))
            .OrderByDescending(standing => standing.Wins.Length),
    ];

    public static Standing[] Of(SweepResult result) => Among(result, result.Drawn<MethodCurve>());
}
