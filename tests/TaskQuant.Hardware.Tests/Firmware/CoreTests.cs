using TaskQuant.Emulator;
using TaskQuant.Firmware;
using TaskQuant.Protocol;
using static TaskQuant.Hardware.Tests.Rigs;

namespace TaskQuant.Hardware.Tests;

/// <summary>The C core, compiled natively with sanitizers.</summary>
public class CoreTests
{
    /// <summary>How late the core may begin a live frame. The C# firmware is never too late.</summary>
    private const int LatestStart = 2000;

    private readonly PacketWriter _writer = new(256);

    [Fact]
    public void Its_handshake_is_the_reference_boards_but_for_name_capacity_and_pace()
    {
        using var core = new NativeCore(new ChipBoard(Reference));
        BoardDescription stated = Greet(core), reference = Reference.Describe(stated.Pace);
        Assert.Equal(reference with { Name = stated.Name, Capacity = stated.Capacity }, stated);
        Assert.Equal((Reference.Capacity.Lanes, 8 * 120), (stated.Capacity.Lanes, stated.Capacity.Weights));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void It_answers_as_the_csharp_firmware_does_byte_for_byte(int seed)
    {
        var chips = new ChipBoard(Reference) { LiveVolts = Volts(seed) };
        using var core = new NativeCore(chips);
        BoardDescription board = Greet(core);
        List<byte> expected = [], all = [];
        var model = new BoardFirmware(
            board, new BlockFrontEnd(new AnalogPath(Reference), Frames(Volts(seed))), bytes => expected.AddRange(bytes));
        var random = new Random(seed);
        var host = new ErraticHost(random, board.Capacity);

        // The core's clock wraps on the way.
        long now = uint.MaxValue - 2_000_000L;
        for (int exchange = 0; exchange < 3000; exchange++)
        {
            byte[] bytes = host.Next();
            int cut = random.Next(bytes.Length + 1);
            foreach (byte[] part in new[] { bytes[..cut], bytes[cut..] })
            {
                now += random.Next(LatestStart + 1);
                model.Receive(part);
                while (model.Poll(now))
                    Cancel.ThrowIfCancellationRequested();
                Assert.Equal(Convert.ToHexString([.. expected]), Convert.ToHexString(core.Exchange((uint)now, part)));
                all.AddRange(expected);
                expected.Clear();
            }
        }

        Assert.Empty(chips.Monitor.Objections);
        AssertEveryKindOfReply(Packets([.. all]));
    }

    [Fact]
    public void A_live_frame_that_cannot_begin_on_time_is_skipped_and_counted()
    {
        using var core = new NativeCore(new ChipBoard(Reference));
        byte[] Send(uint now, PacketWriter request) => core.Exchange(now, request.Framed());
        Send(0, _writer.Begin(MessageType.Configure, 0).U16(1).U16(1).U16(1).U32(0));
        Send(0, _writer.Begin(MessageType.Write, 0).U8((byte)Region.Outputs).U32(0).Words([1, 2048, 0, 2048, 1]));
        Send(0, _writer.Begin(MessageType.Start, 0).U8((byte)RunMode.Live).U32(0).U32(10_000).U16(100));
        Send(0, _writer.Begin(MessageType.Grant, 0).U16(1).U32(5));

        // Frame 1 is just in time, and frames 2 and 3 are too late.
        Assert.Empty(core.Exchange(10_000 + LatestStart, []));
        byte[] blocks = [.. core.Exchange(30_001 + LatestStart, []), .. core.Exchange(40_000, [])];
        Assert.Equal([(0u, 2), (4u, 1)], Packets(blocks).Select(block => (BitConverter.ToUInt32(block.Body, 2), (int)block.Body[6])));
        Assert.Equal(2u, Status(Packets(Send(40_000, _writer.Begin(MessageType.Status, 0)))[0].Body).SkippedFrames);
    }

    private static BoardStatus Status(byte[] body) => BoardStatus.Read(new Packet([0, 0, 0, .. body]));

    private static List<(MessageType Type, byte[] Body)> Packets(ReadOnlySpan<byte> line)
    {
        var reader = new PacketReader(ushort.MaxValue);
        List<(MessageType, byte[])> packets = [];
        while (reader.TryRead(ref line, out Packet packet))
            packets.Add((packet.Type, packet.Body.ToArray()));
        return packets;
    }

    /// <summary>Agreement means little unless the exchanges reached every corner.</summary>
    private static void AssertEveryKindOfReply(List<(MessageType Type, byte[] Body)> replies)
    {
        ILookup<MessageType, byte[]> bodies = replies.ToLookup(reply => reply.Type, reply => reply.Body);
        Assert.All(Enum.GetValues<MessageType>(), type => Assert.True(bodies[type.Reply()].Count() >= 10, $"{type}"));
        Assert.Equal([1, 2, 3, 4, 5, 6], bodies[MessageType.Refusal].Select(body => (int)body[0]).Distinct().Order());
        Assert.Contains(bodies[MessageType.Grant.Reply()].Select(Status), status => status.SkippedFrames > 0);
        Assert.Contains(bodies[MessageType.Stop.Reply()].Select(Status), status => status.DamagedPackets > 0);
        Assert.Contains(bodies[MessageType.Stimulus.Reply()], body => body.Length > 254);
    }

    private BoardDescription Greet(NativeCore core) =>
        Handshake.Decode(Packets(core.Exchange(0, _writer.Begin(MessageType.Hello, 0).Framed()))[0].Body);
}
