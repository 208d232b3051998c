namespace TaskQuant.Theory;

/// <summary>A point of a reference curve: a distortion, or why there is none.</summary>
internal sealed record Yardstick(double? Distortion, string? Reason = null);

/// <summary>What vector quantizers achieve, to set the designs against.</summary>
internal static class Yardsticks
{
    /// <summary>Proposition 1's D(R), below which no quantizer gets.</summary>
    public static Yardstick LowerBound(EstimationTask task, int bits) => task is LinearTask linear
        ? new(ReverseWaterfilling.Errors(linear.Modes.Variances, bits).Sum())
        : new(null, "The distortion-rate function is known only for linear tasks; here the MMSE is the lower bound.");
}
