namespace TaskQuant.Theory;

/// <summary>Gives a combiner and its channels their decoder and their predicted distortion.</summary>
internal static class Predictor
{
    /// <summary>A new design, around the task's means. The decoder, if null, follows from the rule.</summary>
    public static Design Create(EstimationTask task, string method, int bits, Matrix combiner,
        IReadOnlyList<Channel> channels, DecoderRule rule, Decoder? decoder = null) =>
        Complete(task, Draft(task, method, bits, combiner, channels, rule, decoder));

    /// <summary>The same before <see cref="Complete"/>: until then it answers with the targets' means.</summary>
    public static Design Draft(EstimationTask task, string method, int bits, Matrix combiner,
        IReadOnlyList<Channel> channels, DecoderRule rule, Decoder? decoder)
    {
        decoder ??= new LinearDecoder(Matrix.Build.Dense(task.Targets, channels.Count), channels);
        var prediction =
            new Prediction(task.PriorVariance - task.Mmse, null, Yardsticks.LowerBound(task, bits).Distortion, false);
        return new Design(method, bits, null, null, combiner, channels, decoder, task.InputMean, task.TargetMean,
            task.Mmse, prediction)
        {
            Rule = rule,
        };
    }

    /// <summary>The design with the decoder that its rule gives, and its distortion on this task.</summary>
    /// <remarks>A board may add noise of some covariance to the outputs, and shift them.</remarks>
    public static Design Complete(EstimationTask task, Design design, Matrix? outputNoise = null, Vector? shift = null)
    {
        Vector mean = design.Combiner * (task.InputMean - design.InputMean), bias = task.TargetMean - design.TargetMean;
        mean += shift ?? 0 * mean;
        Matrix noise = outputNoise ?? Matrix.Build.Dense(design.Outputs, design.Outputs);
        (Decoder decoder, double distortion) = task.Predict(design, noise, mean, bias);
        design = design with
        {
            Decoder = decoder,
            Mmse = task.Mmse,
            Prediction = design.Prediction with { Distortion = distortion, Simulated = !task.IsGaussian },
            CrossTerm = 0,
            Decision = null,
            ErrorRate = null,
        };
        return task.Scored(design, noise, mean, bias);
    }

    /// <summary>The distortion of one of the paper's linear systems, whose decoder is Lemma 1's.</summary>
    public static double WithLemma1(Signal outputs, IReadOnlyList<Channel> channels) =>
        outputs.Quantized(channels).Distortion(outputs.WithWhiteQuantizers(channels).BestDecoder());
}
