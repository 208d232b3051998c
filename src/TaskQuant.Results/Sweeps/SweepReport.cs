namespace TaskQuant.Results;

/// <summary>A sweep as one page that can be mailed.</summary>
internal static class SweepReport
{
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["mmse"] = "the error with no quantization",
        ["prior"] = "the error of answering with the targets' means",
        ["lower-bound"] = "no quantizer of Gaussian inputs does better",
        ["random-codebook"] = "a vector quantizer with random codewords; the best one does at least as well",
        ["trained-codebook"] = "a trained vector quantizer",
        ["task-ignorant"] = "the limit of a vector quantizer that serves the inputs, not the task",
        ["task-ignorant-simulated"] = "the same with random codewords, simulated",
    };

    /// <param name="command">What the user typed.</param>
    public static string Of(SweepResult result, string command)
    {
        Job job = result.Sweep.Job;
        Html verdict = Html.Of($"{Html.Badge(Json.Name(result.Verdict))} {SweepWords.Verdict(result)}");
        string caption = "The distortion is the mean squared distance from the unquantized estimate. ";
        caption += job.Task.HeldOutRows is not null
            ? "Lines come from the design rows, marks from the held-out ones. Yardsticks assume Gaussian inputs."
            : "Every point saw the same frames, so their sampling error moves the marks together.";
        return Html.Page($"Sweep of {job.Task.Name}", Html.Of($"""
            <h1>Sweep of {job.Task.Name}</h1>
            {Html.Facts(
                ("Task", SweepWords.Task(result.Sweep)), ("Board", SweepWords.Board(result)),
                ("Each point", $"{SweepWords.Frames(job)}, seed {job.Seed}"), ("Verdict on the board", verdict))}
            {Section("Findings", SweepWords.Findings(result))}
            {Html.Figure(SweepPlot.Of(result), caption, SweepPlot.Width, SweepPlot.Height)}
            <h2>Methods</h2>
            {result.Drawn<MethodCurve>().Select(curve => Method(result, curve))}
            <h2>Yardsticks</h2>
            {Yardsticks(result)}
            {Section("Left out", SweepWords.LeftOut(result))}
            <h2>Command</h2>
            <pre>{command}</pre>
            <footer>Made by TaskQuant {typeof(SweepReport).Assembly.GetName().Version!.ToString(3)}, after
            N. Shlezinger, Y. C. Eldar and M. R. D. Rodrigues,
            “Hardware-Limited Task-Based Quantization”.</footer>
            """));
    }

    private static Html Section(string heading, IEnumerable<string> sentences) =>
        sentences.ToArray() is { Length: > 0 } all ? Html.Of($"<h2>{heading}</h2>{Html.List(all)}") : Html.Empty;

    private static Html Method(SweepResult result, MethodCurve curve)
    {
        SweepPoint[] points = result.Along(curve);
        Html table = Html.Table(
            [
                SweepWords.Axis(result.Sweep), "MSE predicted", "achieved", "Distortion predicted", "achieved",
                "at 95%",
                .. result.Sweep.Job.Task.Decision is null ? [] : (string[])["Error rate"], "Verdict", "Design",
            ],
            points.Select(point => Row(result.Sweep, point, point.Run!, point.Run!.Score)));
        Html failed = points.Any(point => point.Run!.Verdict == Verdict.Fail) ? Html.Badge("fail") : Html.Empty;
        return Html.Of(
            $"<details open><summary>{SweepWords.Label(curve, result.Sweep)} {failed}</summary>{table}</details>\n");
    }

    private static object?[] Row(Sweep sweep, SweepPoint point, Measurement run, Score? score)
    {
        (int fewest, int most) = (run.Levels.Min(), run.Levels.Max());
        string?[] design =
        [
            run.Method == ((MethodCurve)point.Curve).Request.Method ? null : run.Method,
            $"{run.Levels.Count} × {(fewest == most ? $"{most}" : $"{fewest} to {most}")} levels",
            run.Sets is int sets ? Wording.Count(sets, "set") : null,
            run.Eta is double eta ? $"η {eta:0.##}" : null,
        ];
        return
        [
            sweep.Place(point), Number(point.Mse), Number(score?.Mse), Number(point.Distortion),
            Number(score?.Distortion),
            score is null ? null : $"{Number(score.Low)} to {Number(score.High)}",
            .. sweep.Job.Task.Decision is null ? [] : new[] { Number(score?.ErrorRate?.Achieved) },
            Html.Badge(Json.Name(run.Verdict)), string.Join(", ", design.OfType<string>()),
        ];
    }

    private static Html Yardsticks(SweepResult result)
    {
        YardstickCurve[] curves =
            [.. result.Drawn<YardstickCurve>().DistinctBy(curve => SweepWords.Label(curve, result.Sweep))];
        Html table = Html.Table(
            [SweepWords.Axis(result.Sweep), .. curves.Select(curve => SweepWords.Label(curve, result.Sweep))],
            result.Points.GroupBy(result.Sweep.Place).Select(row => curves
                .Select(curve => Number(row.FirstOrDefault(point => point.Curve == curve)?.Mse))
                .Prepend($"{row.Key}")));
        IEnumerable<Html> meanings =
            curves.DistinctBy(curve => curve.Name).Where(curve => Meanings.ContainsKey(curve.Name))
            .Select(curve => Html.Of($"<b>{curve.Name}</b>: {Meanings[curve.Name]}."));
        return Html.Of($"{Html.List(meanings)}<details><summary>Their total MSE</summary>{table}</details>");
    }

    private static string Number(double? value) => value is double number ? Figure.Of(number) : "";
}
