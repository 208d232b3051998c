using System.Numerics;
using CsCheck;
using TaskQuant.Protocol;

namespace TaskQuant.Bench.Tests;

public class PackingTests
{
    private static readonly Gen<int> Levels =
        Gen.OneOf(Gen.Int[2, 20], Gen.Int[2, 65536], Gen.Int[1, 16].Select(bits => 1 << bits));

    [Fact]
    public void Codes_pack_as_the_mixed_radix_number_that_big_integers_give_and_come_back() =>
        Gen.Select(Levels.Array[1, 40], Gen.Int).Holds(sample =>
        {
            (int[] all, int seed) = sample;
            var random = new Random(seed);
            int[] levels = all[..(random.Next(2) == 0 ? all.Length : Math.Min(2, all.Length))];
            ushort[][] frames = [.. Enumerable.Range(0, random.Next(1, 12)).Select(_ =>
                levels.Select(count => (ushort)(random.Next(3) == 0 ? count - 1 : random.Next(count))).ToArray())];
            int bits = (int)(levels.Aggregate(BigInteger.One, (product, count) => product * count) - 1).GetBitLength();
            BigInteger expected = 0;
            foreach (ushort[] frame in frames.Reverse())
            {
                BigInteger number = frame.Zip(levels).Reverse()
                    .Aggregate(BigInteger.Zero, (higher, digit) => (higher * digit.Second) + digit.First);
                expected = (expected << bits) + number;
            }

            var packing = new CodePacking(levels);
            ushort[] codes = [.. frames.SelectMany(frame => frame)], back = new ushort[codes.Length];
            byte[] packed = [.. Enumerable.Repeat((byte)0xFF, packing.Bytes(frames.Length))];
            int firstPart = random.Next(frames.Length);
            packing.Pack(codes.AsSpan(0, firstPart * levels.Length), packed);
            packing.Pack(codes.AsSpan(firstPart * levels.Length), packed, firstPart);

            Assert.Equal(expected, new BigInteger(packed, isUnsigned: true));
            Assert.True(packing.TryUnpack(packed, back));
            Assert.Equal(codes, back);
        }, 1000);

    [Theory]
    [InlineData(3, 5, 8)]
    [InlineData(16, 8, 32)]
    [InlineData(3, 148, 235)]
    [InlineData(8, 240, 720)]
    public void A_frame_takes_the_ceiling_of_its_information(int levels, int outputs, int bits) =>
        Assert.Equal(bits, new CodePacking([.. Enumerable.Repeat(levels, outputs)]).FrameBits);

    [Theory]
    [InlineData(5)]
    [InlineData(50)]
    public void A_number_that_no_codes_give_is_rejected(int outputs)
    {
        var packing = new CodePacking([.. Enumerable.Repeat(3, outputs)]);
        Assert.False(packing.TryUnpack([.. Enumerable.Repeat((byte)0xFF, packing.Bytes(1))], new ushort[outputs]));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(16)]
    public void Stimulus_words_lie_back_to_back(int bits) =>
        Gen.UShort[0, (ushort)((1 << bits) - 1)].Array[1, 40].Holds(words =>
        {
            var packed = new byte[WordPacking.Bytes(words.Length, bits)];
            var back = new ushort[words.Length];
            WordPacking.Pack(words, bits, packed);
            WordPacking.Unpack(packed, bits, back);
            BigInteger expected = words.Reverse().Aggregate(BigInteger.Zero, (higher, word) => (higher << bits) + word);
            Assert.Equal(expected, new BigInteger(packed, isUnsigned: true));
            Assert.Equal(words, back);
        });
}
