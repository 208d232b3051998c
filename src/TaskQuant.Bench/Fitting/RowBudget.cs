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

        // No usual figure is stated for the weights, so half of their tolerance stands in.
        UsualResidual = Rms(board.Noise.Adc, board.Noise.Stimulus, most.WeightLinearity / 2);
        LargestResidual = Rms(double.Hypot(most.Noise, most.AdcLinearity), most.StimulusLinearity, most.WeightLinearity);
        LargestOffset = most.Offset + (weights.Length * most.Charge) + (most.StimulusOffset * Math.Abs(weights.Sum()))
            + (4 * most.StimulusLinearity * Math.Sqrt(weightPower))
            + (most.WeightLinearity * stimulus.Rest.Sum(Math.Abs) / board.Gain);
    }

    public double UsualResidual { get; }

    public double LargestResidual { get; }

    public double LargestOffset { get; }
}
