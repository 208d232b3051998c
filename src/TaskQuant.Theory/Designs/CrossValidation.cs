namespace TaskQuant.Theory;

/// <summary>
/// A quantizer trained on few rows looks better on them than it is. Each candidate is therefore made again without one
/// stretch of the design rows and tried on that stretch; stretches, because neighbouring rows resemble each other.
/// </summary>
internal static class CrossValidation
{
    private const int Folds = 4;

    public static IEnumerable<Design> Judge(
        RecordingTask task, IEnumerable<(DesignRequest Request, Design Design)> candidates)
    {
        (RecordingTask Training, RecordingTask Validation)[] folds =
            [.. Enumerable.Range(0, Folds).Select(index => task.Fold(index, Folds))];
        foreach ((DesignRequest request, Design design) in candidates)
        {
            // The searches for p, η and letters are not repeated: they see little but the covariance.
            DesignRequest again =
                request with { Outputs = design.Outputs, Eta = design.Eta, Limits = new(request.Limits.MaxLevels) };
            if (design.Network is not null)
                again = again with { Combiner = design.Combiner };
            double unseen = folds.Average(fold =>
            {
                Design trained = Designer.Design(fold.Training, again) with { Rule = DecoderRule.Given };
                return Predictor.Complete(fold.Validation, trained).Prediction.Distortion;
            });
            yield return design with { Optimism = unseen - design.Prediction.Distortion };
        }
    }
}
