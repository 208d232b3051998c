using System.Text.Encodings.Web;
using System.Text.Json;

namespace TaskQuant.Results;

/// <summary>One stored run as a page that needs nothing else.</summary>
internal static class RunReport
{
    private const int HistogramsShown = 12;

    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static readonly (Func<ErrorBudget, double> Value, string Name, string Meaning)[] BudgetParts =
    [
        (budget => budget.Mmse, "unquantized", "what the estimator alone gave on these frames"),
        (budget => budget.Quantization, "quantization", "predicted for exact weights"),
        (budget => budget.Clipping, "clipping", "outputs beyond the ADC's range"),
        (budget => budget.Mismatch, "mismatch", "frames of another task than the design was made for"),
        (budget => budget.Network, "network", "a learned design's predicted gain over the linear estimator"),
        (budget => budget.WordLengths, "word lengths", "the board's rounded stimulus, weights and thresholds"),
        (budget => budget.AnalogNoise, "analog noise", "what calibration cannot remove"),
        (budget => budget.Unexplained, "unexplained", "sampling error, rows unlike the model, or a fault"),
    ];

    public static string Of(StoredRun run)
    {
        RunSummary summary = run.Summary;
        return Html.Page($"Run {run.Id}: {summary.Task}", Html.Of($"""
            <h1>Run {run.Id}: {summary.Task} {Badge(summary)}</h1>
            {Notices(summary).Select(notice => Html.Of($"""<p class="notice">{notice}</p>"""))}
            {Html.Facts(
                ("Started", $"{summary.Started.UtcDateTime:yyyy-MM-dd HH:mm} UTC"),
                ("Board", summary.Board),
                ("Design", summary.DesignName is "" ? "none" : summary.DesignName),
                ("Frames", $"{summary.Frames:N0}, {summary.FramesLost:N0} lost"),
                ("Least fault that would show", summary.Sensitivity is double rise
                    ? $"{Phrases.Share(rise)} more distortion" : "unknown"),
                ("Frames a second", $"{summary.FramesPerSecond:N0}"))}
            {Errors(run)}
            {DecisionReport.Of(summary, run.Design?.Decision)}
            {Budget(summary)}
            {Targets(summary)}
            {Histograms(run)}
            {Combiner(run.Design)}
            <h2>For the record</h2>
            {Record("Settings", run.Settings)}
            {Record("The board's handshake", run.Board)}
            {Record("Calibration, in ADC codes", Json.Of(summary.Calibration))}
            <footer>Measured by TaskQuant {run.Version}{Simulated(summary.Board)}. The method is from
            <i>Hardware-Limited Task-Based Quantization</i> by Shlezinger, Eldar and Rodrigues.</footer>
            """));
    }

    public static Html Badge(RunSummary run) =>
        Html.Badge(run.Ending == Ending.BoardFailed ? "fail" : run.Outcome, run.Outcome);

    public static string Simulated(string board) =>
        board.StartsWith("emulator", StringComparison.Ordinal) ? " on a simulated board" : "";

    private static string[] Notices(RunSummary run) => run.Ending == Ending.Unfinished
        ? ["This run is still going, or was killed. These are the figures stored so far."]
        : run.Findings;

    private static Html Errors(StoredRun run)
    {
        (DistortionFigures distortion, MseFigures mse) = (run.Summary.Distortion, run.Summary.Mse);
        if (distortion is not { Achieved: double achieved, Predicted: double predicted } || run.Progress is [])
            return Html.Empty;
        static string Of(double? value) => Figure.Of(value);
        return Html.Of($"""
            <h2>Achieved against predicted</h2>
            {Html.Table(
                ["", "achieved", "95% interval", "predicted", "closed form", "lower bound"],
                [
                    [
                        "Distortion", Figure.Of(achieved), $"{Of(distortion.Low)} to {Of(distortion.High)}",
                        Figure.Of(predicted), Of(distortion.ClosedForm), Of(distortion.LowerBound),
                    ],
                    ["MSE", Of(mse.Achieved), "", Of(mse.Predicted), "", ""],
                    .. run.Summary.BestLinear is Rival rival
                        ? new string[][] { ["MSE of the best linear design, computed", Of(rival.Mse), "", "", "", ""] }
                        : [],
                ])}
            {Html.Figure(
                RunPlots.Progress(run.Progress, predicted),
                $"Distortion, the error that the board adds to the unquantized estimate, over " +
                $"{run.Progress[^1].Seconds:G3} seconds. The band is the 95% interval. " +
                "A dot is the mean of the frames since the dot before.",
                height: 340)}
            """);
    }

    private static Html Budget(RunSummary run) => run.Budget is null ? Html.Empty : Html.Of($"""
        <h2>Error budget</h2>
        {Html.Table(
            ["part", "MSE", "share", "", ""], BudgetParts.Where(part => part.Value(run.Budget) != 0).Select(part =>
        {
            double value = part.Value(run.Budget);
            double share = value / run.Mse.Achieved is double ratio && double.IsFinite(ratio) ? ratio : 0;
            Html bar = Html.Of($"""<meter value="{Math.Abs(share):0.0000}" aria-label="{part.Name}"></meter>""");
            return new object[] { part.Name, Figure.Of(value), $"{share:0.00%}", bar, part.Meaning };
        }))}
        """);

    private static Html Targets(RunSummary run) => run.Distortion.Achieved is null ? Html.Empty : Html.Of($"""
        <h2>Targets</h2>
        {Html.Table(["target", "RMS error, in its own units", "unquantized"], run.Targets.Select(target =>
            new[] { target.Name, Rms(target.Mse), Rms(target.Unquantized) }))}
        """);

    private static string Rms(double? mse) => Figure.Of(mse is double square ? Math.Sqrt(square) : null);

    private static Html Histograms(StoredRun run)
    {
        if (run.Histograms is [] || run.Summary.Frames == 0)
            return Html.Empty;
        Html[] figures = [.. run.Histograms.Zip(run.Summary.Clipping).Select((output, i) => Html.Figure(
            RunPlots.Histogram(output.First, i),
            $"First and last codes: {output.Second.Rate:0.00%}, {output.Second.Expected:0.00%} expected.", 340, 230))];
        Html rest = figures.Length <= HistogramsShown ? Html.Empty : Html.Of($"""
            <details><summary>{Wording.Count(figures.Length - HistogramsShown, "more output")}</summary>
            <div class="tiles">{figures.Skip(HistogramsShown)}</div></details>
            """);
        return Html.Of($"""
            <h2>Codes</h2>
            <p class="muted">The bars are what each output gave. The line is what a Gaussian output of the task's
            variance would give: an eigen-spectrum task or a recording may differ from it on a healthy board.</p>
            <div class="tiles">{figures.Take(HistogramsShown)}</div>{rest}
            """);
    }

    private static Html Combiner(Design? design) => design is null ? Html.Empty : Html.Of($"""
        <h2>Combiner</h2>
        {Html.Figure(
            RunPlots.Combiner(design),
            $"The weights that the board held, {design.Outputs} by {design.Inputs}. Where they are too many to show, " +
            "a tile has the largest of its weights.",
            height: Math.Clamp(120 + (20 * design.Outputs), 220, 480))}
        """);

    private static Html Record(string title, JsonNode? json) => json is null
        ? Html.Empty
        : Html.Of($"<details><summary>{title}</summary><pre>{json.ToJsonString(Readable)}</pre></details>");
}
