using TaskQuant.Protocol;

namespace TaskQuant.Bench;

/// <summary>What the handshake's figures for single parts come to for one programmed row, in ADC codes.</summary>
internal sealed class RowBudget
{
    public RowBudget(BoardDescription board, double[] weights, StimulusScale stimulus)
    {
        Tolerances most = board.Tolerances;
        double weightPower = weights.Sum(weight => weight * weight);
        double stimulusPower = stimulus.Spread.Sum(codes => codes * codes) / board.Gain / board.Gain;
        double Rms(double adc, double ofStimulus, double ofWeight) =>
            Math.Sqrt((adc * adc) + (ofStimulus * ofStimulus * weightPower) + (ofWeight * ofWeight * stimulusPower));

        IsStill = weights.Zip(stimulus.Spread, (weight, spread) => Math.Abs(weight * spread)).Sum() < 1;

        // No usual figure is stated for the weights, so half of their tolerance stands in.
        UsualResidual = Rms(board.Noise.Adc, board.Noise.Stimulus, most.WeightLinearity / 2);

        // On inputs that move together the weights' errors are a single draw, which can be well above its rms.
        LargestNonlinearity = Rms(most.AdcLinearity, most.StimulusLinearity, 3 * most.WeightLinearity);
        LargestResidual = double.Hypot(most.Noise, LargestNonlinearity);

        // A signal that uses only the middle of a converter sees the slope of its INL curve as a gain.
        WordSizes bits = board.Bits;
        LargestGainError = most.Gain + (4 * ((most.StimulusLinearity / bits.StimulusZero)
            + (most.WeightLinearity / bits.WeightZero) + (most.AdcLinearity / bits.AdcZero)));
        LargestOffset = most.Offset + (weights.Length * most.Charge) + (most.StimulusOffset * Math.Abs(weights.Sum()))
            + (4 * most.StimulusLinearity * Math.Sqrt(weightPower))
            + (most.WeightLinearity * stimulus.Rest.Sum(Math.Abs) / board.Gain);
    }

    /// <summary>Whether the row's signal stays within a code, as a row of zeros does.</summary>
    public bool IsStill { get; }

    public double UsualResidual { get; }

    public double LargestNonlinearity { get; }

    public double LargestResidual { get; }

    /// <summary>As a share.</summary>
    public double LargestGainError { get; }

    public double LargestOffset { get; }
}
