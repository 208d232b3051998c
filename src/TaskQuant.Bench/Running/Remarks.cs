using TaskQuant.Theory;

namespace TaskQuant.Bench;

/// <summary>What a user should know about a run, though it says nothing against the board.</summary>
internal static class Remarks
{
    /// <summary>A model's own tails pass the stimulus range less often than this.</summary>
    private const double RareClipping = 1e-3;

    public static IEnumerable<string> On(RunSetup setup, Tally tally, bool boardAnswers, long clippedFrames)
    {
        if (boardAnswers && tally.FramesLost > 0)
        {
            string remedy = setup.Job.LivePeriod > TimeSpan.Zero ? "--rate" : "the baud rate";
            yield return $"{tally.FramesLost:N0} frames were lost on the link and not scored: " +
                $"check the cable, or lower {remedy}.";
        }

        if (clippedFrames > RareClipping * tally.Frames)
        {
            yield return $"In {clippedFrames:N0} frames an input lay beyond the stimulus range " +
                "that the design chose, and was clipped.";
        }

        if (setup.Job.Task is RecordingTask && tally.Score() is Score score
            && score.Distortion > 2 * setup.Design.Prediction.Distortion && score.Distortion > 0.01 * score.Mse)
        {
            yield return $"The distortion is {score.Distortion / setup.Design.Prediction.Distortion:0.#} times the " +
                "prediction. On a healthy board that means held-out rows beyond the ADC's range: try a larger --eta.";
        }

        bool flawless = setup.Board.Tolerances is { Gain: 0, Offset: 0, StimulusOffset: 0, Charge: 0 };
        if (setup.Calibration.Measured is null && !flawless)
        {
            yield return "The board was not calibrated: its offsets and gain errors are not in the prediction, " +
                "and the verdict allows for them.";
        }

        foreach (string remark in setup.Job.Live is null ? [] : LiveClipping(setup, tally))
            yield return remark;
        foreach (string note in setup.Job.Task.Notes)
            yield return note;
    }

    private static List<string> LiveClipping(RunSetup setup, Tally tally)
    {
        // The expected rates take the outputs to be Gaussian, which an eigen-spectrum's are not.
        if (setup.Job.Task is EigenSpectrumTask)
            return [];
        Clipping[] outputs = Clipping.Of(setup, tally);
        string? Problem(int output)
        {
            (double rate, double expected) = outputs[output];
            return Far(Math.Max(rate, expected), Math.Min(rate, expected), tally.Frames)
                ? $"clipping far {(rate > expected ? "more" : "less")} often than expected; " +
                    "check the signal, --volts-per-unit and --offset-volts"
                : null;
        }

        return Phrases.Grouped("output", Phrases.Problems(Enumerable.Range(0, outputs.Length), Problem));
    }

    // Twice as often, and by more than chance.
    private static bool Far(double larger, double smaller, long frames) => (larger - (2 * smaller)) * frames > 25;
}
