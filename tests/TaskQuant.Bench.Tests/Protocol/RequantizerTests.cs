using CsCheck;
using TaskQuant.Protocol;

namespace TaskQuant.Bench.Tests;

public class RequantizerTests
{
    [Fact]
    public void A_step_gives_the_count_of_thresholds_reached_and_never_a_code_past_the_last() =>
        Gen.Select(Gen.UShort[1, 300], Gen.UShort[0, 3000], Gen.UShort[1, 500]).Holds(sample =>
        {
            (ushort last, ushort first, ushort step) = sample;
            int[] thresholds = [.. Enumerable.Range(0, last).Select(j => first + (j * step))];
            int[] fullScale = [Math.Max(0, first - step), first + (last * step)];
            int[] eitherSide = [.. thresholds.SelectMany(t => new[] { Math.Max(0, t - 1), t })];
            var output = new OutputSetting(last, 0, 0, first, step);
            foreach (int word in eitherSide.Concat([0, 65535, .. fullScale]))
                Assert.Equal(thresholds.Count(t => t <= word), output.Requantize(word, []));
        });

    [Fact]
    public void A_table_gives_the_count_of_thresholds_reached() =>
        Gen.UShort[0, 80].Array[1, 50].Holds(table =>
        {
            Array.Sort(table);
            var output = new OutputSetting((ushort)table.Length, 0, 0, 0, 0);
            for (int word = 0; word <= 81; word++)
                Assert.Equal(table.Count(t => t <= word), output.Requantize(word, table));
        });

    [Fact]
    public void Words_in_a_block_get_the_codes_that_single_ones_do() =>
        Gen.Select(Gen.UShort[1, ushort.MaxValue], Gen.UShort, Gen.Int[0, 16], Gen.Int[1, 3]).Holds(sample =>
        {
            (ushort last, ushort first, int shift, int stride) = sample;
            var output = new OutputSetting(last, 0, 0, first, Step: (ushort)(Dither.Mix(last) >> 16 >> shift));
            ushort[] words = [.. Enumerable.Range(0, 1 << 16).Select(word => (ushort)word)], table = words[1..];
            ushort[] expected = [.. words.Select(word => word % stride == 0 ? output.Requantize(word, table) : word)];

            output.Requantize(words, stride, table);

            Assert.Equal(expected, words);
        });

    [Fact]
    public void Dither_is_the_documented_function_of_seed_frame_and_output() =>
        Gen.Select(Gen.UInt, Gen.UInt, Gen.Int[1, 40], Gen.Select(Gen.UShort, Gen.UShort).Array[1, 20]).Holds(sample =>
        {
            (uint seed, uint first, int frames, (ushort Zero, ushort Span)[] outputs) = sample;
            var levels = new ushort[frames * outputs.Length];
            OutputSetting[] settings = [.. outputs.Select(it => new OutputSetting(1, it.Zero, it.Span, 0, 1))];
            Dither.Words(settings, seed, first, 65535, levels);
            for (uint at = 0; at < levels.Length; at++)
            {
                (uint frame, uint i) = Math.DivRem(at, (uint)outputs.Length);
                long draw = Dither.Mix(Dither.Mix((first + frame) ^ seed) + (i * 0x9E3779B9)) >> 16;
                long level = outputs[i].Zero + ((draw * outputs[i].Span) >> 16) - (outputs[i].Span >> 1);
                Assert.Equal(Math.Clamp(level, 0, 65535), levels[at]);
            }
        });

    [Fact]
    public void Dither_is_uniform_and_independent_between_outputs_and_frames()
    {
        const int Frames = 160_000, Span = 4;
        var output = new OutputSetting(1, Span / 2, Span, 0, 1);
        var levels = new ushort[2 * (Frames + 1)];
        Dither.Words([output, output], 42, 0, 4095, levels);
        double expected = Frames / Math.Pow(Span, 3);
        double chiSquare = Enumerable.Range(0, Frames)
            .CountBy(f => (levels[2 * f], levels[(2 * f) + 1], levels[(2 * f) + 2]))
            .Sum(cell => Math.Pow(cell.Value - expected, 2) / expected);

        // 63 degrees of freedom: the mean, give or take four deviations of √126.
        Assert.InRange(chiSquare, 18, 108);
    }
}
