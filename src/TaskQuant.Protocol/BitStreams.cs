using System.Buffers.Binary;

namespace TaskQuant.Protocol;

/// <summary>Appends fields of up to 32 bits, least significant bit first, after the bits already there.</summary>
internal ref struct BitWriter(Span<byte> bytes, int position)
{
    private Span<byte> _rest = bytes[(position / 8)..];
    private ulong _pending = position % 8 == 0 ? 0 : bytes[position / 8] & ((1u << (position % 8)) - 1);
    private int _count = position % 8;

    public void Write(uint value, int bits)
    {
        _pending |= (ulong)value << _count;
        if ((_count += bits) < 32)
            return;
        BinaryPrimitives.WriteUInt32LittleEndian(_rest, (uint)_pending);
        _rest = _rest[4..];
        _pending >>= 32;
        _count -= 32;
    }

    public readonly void Flush()
    {
        for (int i = 0; 8 * i < _count; i++)
            _rest[i] = (byte)(_pending >> (8 * i));
    }
}

/// <summary>Takes back what <see cref="BitWriter"/> wrote.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private int _position;

    public uint Read(int bits)
    {
        ReadOnlySpan<byte> rest = _bytes[(_position >> 3)..];
        ulong window = rest.Length >= 8 ? BinaryPrimitives.ReadUInt64LittleEndian(rest) : Tail(rest);
        window >>= _position & 7;
        _position += bits;
        return (uint)(window & ((1ul << bits) - 1));
    }

    private static ulong Tail(ReadOnlySpan<byte> rest)
    {
        ulong window = 0;
        for (int i = 0; i < rest.Length; i++)
            window |= (ulong)rest[i] << (8 * i);
        return window;
    }
}
