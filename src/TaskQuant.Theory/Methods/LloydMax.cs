namespace TaskQuant.Theory;

/// <summary>
/// Like <see cref="Allocated"/>, with a Lloyd-Max table for each mode; trained, if the task is a recording.
/// </summary>
internal sealed class LloydMax() : Method<LinearTask>("lloyd-max")
{
    protected override bool TakesEta => false;

    protected override Design Design(LinearTask task, DesignRequest request)
    {
        int[] levels = Allocation.For(task, request, GaussianLloydMax.Error);
        Channel[] channels = [.. levels.Select(GaussianLloydMax.Table)];
        if (task.ModeSignal.Frames is Frames recorded)
            channels = [.. channels.Select((start, i) => LloydTraining.Train(start, recorded.Values[i]))];
        Matrix combiner = task.Modes.Combiner.TopRows(levels.Length);
        return Predictor.Create(task, Name, request.Bits, combiner, channels, DecoderRule.Best);
    }
}
