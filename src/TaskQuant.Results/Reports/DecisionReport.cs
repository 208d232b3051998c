namespace TaskQuant.Results;

/// <summary>The part of a run's report on its bits or labels.</summary>
internal static class DecisionReport
{
    public static Html Of(RunSummary run, Decision? decision) => run.ErrorRate is not { Achieved: not null } rate
        ? Html.Empty
        : Html.Of($"""
            <h2>Error rate</h2>
            {Html.Table(["", "achieved", "95% interval", "predicted", "unquantized linear estimator"],
            [
                [
                    $"Share of {decision?.Unit}s that are wrong", Figure.Of(rate.Achieved),
                    $"{Figure.Of(rate.Low)} to {Figure.Of(rate.High)}", Figure.Of(rate.Predicted),
                    Figure.Of(rate.Unquantized),
                ],
            ])}
            {Table(run.Confusion)}
            """);

    private static Html Table(Confusion? confusion) => confusion is null ? Html.Empty : Html.Of($"""
        <h2>Confusion table</h2>
        <p class="muted">Each row counts the frames of one true label, by the label that they were given.</p>
        {Html.Table(
            ["true label", .. confusion.Labels.Select(label => $"given {label}")],
            confusion.Labels.Zip(confusion.Counts, object?[] (label, counts) =>
                [label, .. counts.Select(count => $"{count:N0}")]))}
        """);
}
