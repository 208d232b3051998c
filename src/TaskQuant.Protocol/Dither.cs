namespace TaskQuant.Protocol;

/// <summary>Dither that depends on nothing but its arguments, so the host knows it even after a lost block.</summary>
internal static class Dither
{
    /// <summary>The dither DAC's word for each output of consecutive frames: the output's zero plus its dither.</summary>
    public static void Levels(
        ReadOnlySpan<OutputSetting> outputs, uint seed, uint frame, int largestWord, Span<ushort> levels)
    {
        for (; !levels.IsEmpty; levels = levels[outputs.Length..], frame++)
        {
            uint key = Mix(frame ^ seed);
            for (int i = 0; i < outputs.Length; i++)
            {
                uint span = outputs[i].DitherSpan, draw = Mix(key + ((uint)i * 0x9E3779B9)) >> 16;
                int level = outputs[i].Zero + (int)((draw * span) >> 16) - (int)(span >> 1);
                levels[i] = (ushort)Math.Min(Math.Max(level, 0), largestWord);
            }
        }
    }

    /// <summary>MurmurHash3's finaliser: each input bit flips about half of the output's.</summary>
    public static uint Mix(uint x)
    {
        x = (x ^ (x >> 16)) * 0x85EBCA6B;
        x = (x ^ (x >> 13)) * 0xC2B2AE35;
        return x ^ (x >> 16);
    }
}
