namespace TaskQuant.Bench;

/// <summary>Some frames as the board saw and answered them: stimulus words, dither DAC words, and codes.</summary>
internal sealed record Evidence(ushort[] Stimulus, ushort[] Levels, ushort[] Codes)
{
    /// <summary>One row of weights applied to each frame.</summary>
    public double[] Sums(double[] weights, int stimulusZero, int outputs)
    {
        var sums = new double[Codes.Length / outputs];
        for (int frame = 0, at = 0; frame < sums.Length; frame++)
        {
            double sum = 0;
            foreach (double weight in weights)
                sum += weight * (Stimulus[at++] - stimulusZero);
            sums[frame] = sum;
        }

        return sums;
    }
}

/// <summary>Keeps the last few hundred frames that it is given.</summary>
internal sealed class EvidenceRing(int inputs, int outputs)
{
    private const int Capacity = 512;

    private readonly Evidence _kept = new(new ushort[Capacity * inputs], new ushort[Capacity * outputs], new ushort[Capacity * outputs]);

    public long Seen { get; private set; }

    public Evidence Kept => _kept with { Codes = _kept.Codes[..((int)Math.Min(Seen, Capacity) * outputs)] };

    public void Add(Batch batch, int frame)
    {
        int place = (int)(Seen++ % Capacity);
        batch.Stimulus.AsSpan(frame * inputs, inputs).CopyTo(_kept.Stimulus.AsSpan(place * inputs));
        batch.Levels.AsSpan(frame * outputs, outputs).CopyTo(_kept.Levels.AsSpan(place * outputs));
        batch.Codes.AsSpan(frame * outputs, outputs).CopyTo(_kept.Codes.AsSpan(place * outputs));
    }
}
