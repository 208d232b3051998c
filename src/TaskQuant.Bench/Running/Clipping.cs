namespace TaskQuant.Bench;

internal sealed record Clipping(double Rate, double Expected)
{
    public static Clipping[] Of(RunSetup setup, Tally tally) => [.. tally.Histograms.Select((counts, i) =>
    {
        double[] expected = setup.ExpectedShares(i);
        return new Clipping((double)(counts[0] + counts[^1]) / Math.Max(1, tally.Frames), expected[0] + expected[^1]);
    })];
}
