using CsCheck;
using TaskQuant.Emulator;
using TaskQuant.Firmware;

namespace TaskQuant.Bench.Tests;

public class FrontEndTests
{
    private static readonly Gen<(int Inputs, int Outputs, int Frames, int Seed)> Shapes =
        Gen.Select(Gen.Int[1, 130], Gen.Int[1, 20], Gen.Int[1, 11], Gen.Int);

    [Fact]
    public void A_board_without_errors_gives_the_documented_integer_formula() =>
        Shapes.Holds(shape =>
        {
            // Small weights keep the integrator within its headroom.
            (ushort[] x, ushort[] w, ushort[] d, ushort[] words) =
                Convert(TestBoards.Flawless12Bit, shape, weightSpread: 300);
            for (int at = 0; at < words.Length; at++)
            {
                (int frame, int output) = Math.DivRem(at, shape.Outputs);
                double sum = Enumerable.Range(0, shape.Inputs)
                    .Sum(j => (x[(frame * shape.Inputs) + j] - 2048.0) * (w[(output * shape.Inputs) + j] - 2048));
                Assert.Equal(Math.Clamp(Math.Floor(d[at] + (sum / 2048)), 0, 4095), words[at]);
            }
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_vector_kernel_matches_one_term_at_a_time_with_errors_noise_and_clipping(bool ideal) =>
        Shapes.Holds(shape =>
        {
            BoardProfile profile = ideal ? ProfileFile.Ideal : ProfileFile.Reference;
            (ushort[] x, ushort[] w, ushort[] d, ushort[] words) = Convert(profile, shape, profile.Bits.WeightZero);
            var plain = new AnalogPath(profile);
            for (int at = 0; at < words.Length; at++)
            {
                (int frame, int output) = Math.DivRem(at, shape.Outputs);
                int lane = output % plain.Lanes, held = 0;
                for (int j = 0; j < shape.Inputs; j++)
                {
                    int weight = plain.Weight(lane, w[(output * shape.Inputs) + j]);
                    int input = plain.Stimulus[x[(frame * shape.Inputs) + j]];
                    held = plain.Integrate(held, input, weight, plain.Charge(lane));
                }

                Assert.Equal(plain.Convert(lane, held, d[at]), words[at]);
            }
        }, 50);

    [Fact]
    public void Conversions_in_a_block_drift_just_as_single_ones_do()
    {
        BoardProfile reference = ProfileFile.Reference;
        BoardProfile drifting = reference with { Errors = reference.Errors with { Drift = new(0.2, 500) } };
        AnalogPath single = new(drifting, 1000), block = new(drifting, 1000);
        const int Outputs = 11;
        int[] lanes = [.. Enumerable.Range(0, 5000).Select(at => at % Outputs % single.Lanes)];
        int[] held = [.. Enumerable.Range(-2500, 5000).Select(at => at * 50_000)];
        ushort[] expected = [.. held.Select((charge, at) => single.Convert(lanes[at], charge, 2048))];
        var words = new ushort[held.Length];

        block.Convert(Outputs, held, [.. lanes.Select(_ => (ushort)2048)], words);

        Assert.Equal(expected, words);
    }

    [Fact]
    public void An_integrator_that_clipped_does_not_come_back_to_the_true_sum()
    {
        // Five full-scale terms up, then three down: 3 ranges at most, less 3, where the true sum is 2.
        var frontEnd = new BlockFrontEnd(new AnalogPath(TestBoards.Flawless12Bit));
        frontEnd.Load(new ushort[8], 8);
        var word = new ushort[1];
        frontEnd.Convert([0, 0, 0, 0, 0, 4095, 4095, 4095], [2048], word);
        Assert.Equal(2048 + (3 * 2048) - (3 * 2047), word[0]);
    }

    private static (ushort[] X, ushort[] W, ushort[] D, ushort[] Words) Convert(
        BoardProfile profile, (int Inputs, int Outputs, int Frames, int Seed) shape, int weightSpread)
    {
        var random = new Random(shape.Seed);
        int middle = profile.Bits.AdcZero;
        ushort[] Draw(int count, int spread) =>
            [.. Enumerable.Range(0, count).Select(_ => (ushort)random.Next(middle - spread, middle + spread))];
        ushort[] x = Draw(shape.Frames * shape.Inputs, middle), w = Draw(shape.Outputs * shape.Inputs, weightSpread);
        ushort[] d = Draw(shape.Frames * shape.Outputs, middle), words = new ushort[d.Length];
        var frontEnd = new BlockFrontEnd(new AnalogPath(profile));
        frontEnd.Load(w, shape.Inputs);
        frontEnd.Convert(x, d, words);
        return (x, w, d, words);
    }
}
