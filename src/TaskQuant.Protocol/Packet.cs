using System.Buffers.Binary;

namespace TaskQuant.Protocol;

/// <summary>A packet whose CRC was good. Reading a field takes it off the front of <see cref="Body"/>.</summary>
internal ref struct Packet(ReadOnlySpan<byte> bytes)
{
    public MessageType Type { get; } = (MessageType)bytes[0];

    public ushort Sequence { get; } = BinaryPrimitives.ReadUInt16LittleEndian(bytes[1..]);

    public ReadOnlySpan<byte> Body { get; private set; } = bytes[Wire.HeaderBytes..];

    public byte U8() => Take(1)[0];

    public ushort U16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public uint U32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    private ReadOnlySpan<byte> Take(int count)
    {
        ReadOnlySpan<byte> field = Body[..count];
        Body = Body[count..];
        return field;
    }
}
