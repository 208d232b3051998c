using CsCheck;
using TaskQuant.Protocol;

namespace TaskQuant.Bench.Tests;

public class FramingTests
{
    private const int MaxBody = 700;

    // Long runs without a zero, and runs of zeros, are where stuffing goes wrong.
    private static readonly Gen<byte[]> Body =
        Gen.OneOf(Gen.Byte.Array[0, MaxBody], Gen.Byte[1, 255].Array[240, 520], Gen.Byte[0, 1].Array[0, 40]);

    [Fact]
    public void A_packet_survives_garbage_before_it_and_any_cut_in_the_stream() =>
        Gen.Select(Gen.Byte.Array[0, 2000], Body, Gen.Int[1, 300]).Holds(sample =>
        {
            (byte[] garbage, byte[] body, int chunk) = sample;
            Assert.Equal([body], Read([.. garbage, .. Frame(body)], chunk).Bodies);
        }, 1000);

    [Fact]
    public void A_flipped_or_dropped_byte_costs_only_its_own_packet_and_is_counted() =>
        Gen.Select(Body, Gen.Int[0, 9999], Gen.Byte).Holds(sample =>
        {
            (byte[] body, int place, byte flip) = sample;
            List<byte> line = [.. Frame(body)];
            int at = 1 + (place % (line.Count - 2));
            if (flip == 0)
                line.RemoveAt(at);
            else
                line[at] ^= flip;

            (List<byte[]> bodies, uint damaged) = Read([.. line, .. Frame([1, 2, 3])], 64);
            Assert.Equal([[1, 2, 3]], bodies);
            Assert.InRange(damaged, 1u, 2u);
        }, 1000);

    [Fact]
    public void A_framed_packet_has_zeros_only_at_its_ends_and_is_no_longer_than_promised() =>
        Body.Holds(body =>
        {
            byte[] line = Frame(body);
            Assert.DoesNotContain((byte)0, line[1..^1]);
            Assert.InRange(line.Length, body.Length + 10, Wire.FramedBytes(body.Length));
        });

    [Fact]
    public void A_body_longer_than_the_receiver_allows_is_dropped() =>
        Assert.Empty(Read(Frame(new byte[MaxBody + 1]), 64).Bodies);

    private static byte[] Frame(byte[] body) =>
        new PacketWriter(body.Length).Begin(MessageType.Write, 7).Bytes(body).Framed().ToArray();

    private static (List<byte[]> Bodies, uint Damaged) Read(byte[] line, int chunk)
    {
        var reader = new PacketReader(MaxBody);
        var bodies = new List<byte[]>();
        foreach (byte[] piece in line.Chunk(chunk))
        {
            for (ReadOnlySpan<byte> rest = piece; reader.TryRead(ref rest, out Packet packet);)
                bodies.Add(packet.Body.ToArray());
        }

        return (bodies, reader.Damaged);
    }
}
