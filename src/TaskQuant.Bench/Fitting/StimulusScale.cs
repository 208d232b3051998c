using System.Numerics;
using System.Runtime.CompilerServices;

namespace TaskQuant.Bench;

/// <summary>Where each input lies on the stimulus DAC: the word for its mean, and the codes in one deviation.</summary>
internal sealed class StimulusScale(WordSizes bits, double[] rest, double[] spread)
{
    // The half rounds to the nearest word, since conversion to an integer cuts the fraction off.
    private readonly float[] _rest = Padded(rest.Select(codes => bits.StimulusZero + codes + 0.5));
    private readonly float[] _spread = Padded(spread);

    /// <summary>Each input's mean, in codes from the middle.</summary>
    public IReadOnlyList<double> Rest => rest;

    /// <summary>Each input's deviation, in codes.</summary>
    public IReadOnlyList<double> Spread => spread;

    /// <summary>Writes a chunk's words, and up to <see cref="FrameSource.Overhang"/> more of no meaning.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToWords(FrameSource source, Span<ushort> words)
    {
        int n = rest.Length, pairs = (n + Vector<ushort>.Count - 1) / Vector<ushort>.Count;
        ReadOnlySpan<Vector<float>> rests = _rest.Vectors(), spreads = _spread.Vectors();
        var top = new Vector<float>(bits.LargestStimulusWord);
        for (int first = 0; first < FrameSource.Chunk * n; first += n)
        {
            ReadOnlySpan<Vector<float>> inputs = source.Inputs.AsSpan(first).Vectors();
            Span<Vector<ushort>> frame = words[first..].WritableVectors()[..pairs];
            for (int i = 0, j = 0; i < frame.Length; i++, j += 2)
            {
                frame[i] = Vector.Narrow(
                    Word(rests[j] + (spreads[j] * inputs[j]), top),
                    Word(rests[j + 1] + (spreads[j + 1] * inputs[j + 1]), top));
            }
        }
    }

    private static float[] Padded(IEnumerable<double> values) =>
        [.. values.Select(value => (float)value), .. new float[FrameSource.Overhang]];

    private static Vector<uint> Word(Vector<float> value, Vector<float> top) =>
        (Vector<uint>)Vector.ConvertToInt32Native(Vector.MinNative(Vector.MaxNative(value, Vector<float>.Zero), top));
}
