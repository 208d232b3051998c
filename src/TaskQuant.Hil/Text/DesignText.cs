namespace TaskQuant.Hil;

/// <summary>The rows that describe a task and its design, for `design` and `run` alike.</summary>
internal static class DesignText
{
    public static IEnumerable<string[]> Heading(EstimationTask task, Design design)
    {
        int[] levels = [.. design.Channels.Select(channel => channel.Levels)];
        string counts = levels.Distinct().Count() == 1 ? $"{levels[0]}"
            : levels.Length <= 12 ? string.Join(", ", levels)
            : $"{levels.Min()} to {levels.Max()}";
        string?[] parts =
        [
            $"{Wording.Count(design.Bits, "bit")} a frame",
            $"{Wording.Count(design.Outputs, "output")} of {counts} levels",
            design.Network is null ? null : $"combiner {design.Network}",
            design.Sets is int sets ? Wording.Count(sets, "set") : null,
            design.Eta is double eta ? $"eta {eta:0.##}" : null,
            design.Channels.Any(channel => channel.Dither > 0) ? "dithered" : "no dither",
        ];
        yield return ["Task", $"{task.Name}: {task.Size}"];
        yield return ["Design", $"{design.Method}: {string.Join(", ", parts.OfType<string>())}"];
    }

    public static string[] Mmse(EstimationTask task) => task.HasBestEstimator
        ? ["MMSE", Figure.Of(task.Mmse), "the error with no quantization"]
        : ["Linear MSE", Figure.Of(task.Mmse), "the linear estimator's error with no quantization" +
            (task.HeldOutRows is not null ? ", cross-validated on the design rows" : "")];

    public static IEnumerable<string[]> Predictions(Design design)
    {
        Prediction prediction = design.Prediction;
        yield return ["  predicted", Figure.Of(prediction.Distortion),
            prediction.Simulated ? "by a seeded simulation" : "exact, clipping included"];
        if (design.Mismatch > 0)
            yield return ["  as designed", Figure.Of(design.Intended), "on the task that the design was made for"];
        if (prediction.ClosedForm is double closedForm)
            yield return ["  closed form", Figure.Of(closedForm), "the paper's, which assumes dither and no clipping"];
        if (prediction.LowerBound is double bound)
            yield return ["  lower bound", Figure.Of(bound), "for any quantizer with these bits"];
    }
}
