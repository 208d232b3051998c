using TaskQuant.Emulator;
using TaskQuant.Firmware;
using TaskQuant.Protocol;
using static TaskQuant.Hardware.Tests.Rigs;

namespace TaskQuant.Hardware.Tests;

/// <summary>The C core and the C# firmware, which must answer the same bytes in the same way.</summary>
internal sealed class BothFirmwares : IDisposable
{
    private readonly NativeCore _core;
    private readonly BoardFirmware _model;
    private readonly List<byte> _answered = [];

    // The core's clock wraps on the way.
    private long _now = uint.MaxValue - 2_000_000L;

    public BothFirmwares(int seed)
    {
        Chips.LiveVolts = Volts(seed);
        _core = new NativeCore(Chips);
        byte[] handshake = _core.Exchange(0, new PacketWriter(0).Begin(MessageType.Hello, 0).Framed());
        Description = Handshake.Decode(Packets(handshake)[0].Body);
        var frontEnd = new BlockFrontEnd(new AnalogPath(Reference), Frames(Volts(seed)));
        _model = new BoardFirmware(Description, frontEnd, bytes => _answered.AddRange(bytes));
    }

    public ChipBoard Chips { get; } = new(Reference);

    /// <summary>The core's own handshake.</summary>
    public BoardDescription Description { get; }

    public List<(MessageType Type, byte[] Body)> Replies => Packets([.. _answered]);

    public static List<(MessageType Type, byte[] Body)> Packets(ReadOnlySpan<byte> line)
    {
        var reader = new PacketReader(ushort.MaxValue);
        List<(MessageType, byte[])> packets = [];
        while (reader.TryRead(ref line, out Packet packet))
            packets.Add((packet.Type, packet.Body.ToArray()));
        return packets;
    }

    public void Send(ReadOnlySpan<byte> bytes, int microsecondsLater = 0)
    {
        int before = _answered.Count;
        _now += microsecondsLater;
        _model.Receive(bytes);
        while (_model.Poll(_now))
            Cancel.ThrowIfCancellationRequested();
        byte[] answer = _core.Exchange((uint)_now, bytes);
        Assert.Equal(Convert.ToHexString([.. _answered[before..]]), Convert.ToHexString(answer));
    }

    public void Dispose() => _core.Dispose();
}
