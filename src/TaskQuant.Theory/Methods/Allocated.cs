namespace TaskQuant.Theory;

/// <summary>
/// Converts each mode by itself, with the levels that it deserves and at its best loading, undithered.
/// </summary>
internal sealed class Allocated() : Method<LinearTask>("allocated")
{
    protected override Design Design(LinearTask task, DesignRequest request)
    {
        int[] levels = Allocation.For(task, request, BestUniform.Error);
        Frames? recorded = task.ModeSignal.Frames;
        Channel[] channels = [.. levels.Select((count, i) => Channel.Uniform(count,
            request.Eta ?? (recorded is null ? BestUniform.Loading(count) : BestLoading(count, recorded.Values[i]))))];
        Matrix combiner = task.Modes.Combiner.TopRows(levels.Length);
        Design design = Predictor.Create(task, Name, request.Bits, combiner, channels, DecoderRule.Best);
        return design with { Eta = request.Eta };
    }

    // No tighter than for a Gaussian at high resolution: the rows to come will reach further than those seen.
    private static double BestLoading(int levels, double[] values)
    {
        double Error(double fullScale)
        {
            double step = 2 * fullScale / levels, sum = 0;
            foreach (double value in values)
            {
                double cell = Math.Clamp(Math.Floor((value + fullScale) / step), 0, levels - 1);
                double error = (cell + 0.5) * step - fullScale - value;
                sum += error * error;
            }

            return sum;
        }

        return Search.Least(Error, levels > 16 ? BestUniform.Loading(levels) : 0.3, 24);
    }
}
