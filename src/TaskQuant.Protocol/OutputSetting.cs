using System.Runtime.InteropServices;

namespace TaskQuant.Protocol;

/// <summary>One output's five words in the Outputs region.</summary>
/// <param name="LastCode">The number of levels, less one.</param>
/// <param name="Zero">The dither DAC's code without dither: it sets where the output rests in the ADC's range.</param>
/// <param name="DitherSpan">How many different dither values there are; 0 or 1 for none.</param>
/// <param name="FirstThreshold">The least ADC word whose code is 1, if the output has a step.</param>
/// <param name="Step">ADC words to a code, or 0 where a table holds the thresholds.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct OutputSetting(
    ushort LastCode, ushort Zero, ushort DitherSpan, ushort FirstThreshold, ushort Step)
{
    public const int Words = 5;

    public int Levels => LastCode + 1;

    public int TableEntries => Step == 0 ? LastCode : 0;

    /// <summary>Turns words that lie so far apart into their codes.</summary>
    public void Requantize(Span<ushort> words, int stride, ReadOnlySpan<ushort> table)
    {
        if (Step == 0)
        {
            for (int at = 0; at < words.Length; at += stride)
                words[at] = Requantize(words[at], table);
            return;
        }

        // Multiplying by ⌊2⁴⁰/step⌋ + 1 divides exactly, since no word and step together pass 17 bits.
        (long reciprocal, int start, int last) = (((1L << 40) / Step) + 1, FirstThreshold - Step, LastCode);
        for (int at = 0; (uint)at < (uint)words.Length; at += stride)
            words[at] = (ushort)Math.Min((Math.Max(words[at] - start, 0) * reciprocal) >> 40, last);
    }

    /// <summary>How many of the output's thresholds are at or below an ADC word.</summary>
    public ushort Requantize(int word, ReadOnlySpan<ushort> table)
    {
        if (Step != 0)
            return (ushort)Math.Min((uint)Math.Max(word - FirstThreshold + Step, 0) / Step, LastCode);

        // A binary search without branches: the shift gives all ones where the threshold is at or below the word.
        int below = 0;
        for (int size = LastCode; size > 1; size -= size / 2)
            below += (size / 2) & ((table[below + (size / 2) - 1] - word - 1) >> 31);
        return (ushort)(below + (table[below] <= word ? 1 : 0));
    }
}
