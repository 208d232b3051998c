using System.Buffers.Binary;
using System.IO.Hashing;

namespace TaskQuant.Protocol;

/// <summary>Finds packets in a stream of bytes. Whatever came before, the next zero puts it back in step.</summary>
internal sealed class PacketReader(int maxBody)
{
    private readonly byte[] _encoded = new byte[Wire.FramedBytes(maxBody)];
    private readonly byte[] _plain = new byte[Wire.FramedBytes(maxBody)];
    private int _length;
    private bool _overflowed;

    /// <summary>How many stretches between zeros were not a packet.</summary>
    public uint Damaged { get; set; }

    /// <summary>Consumes input up to the end of the next good packet, which is valid until the next call.</summary>
    public bool TryRead(scoped ref ReadOnlySpan<byte> input, out Packet packet)
    {
        for (int end; (end = input.IndexOf((byte)0)) >= 0;)
        {
            // A packet that came in one piece is decoded where it lies.
            ReadOnlySpan<byte> encoded = _length == 0 && end <= _encoded.Length ? input[..end] : Append(input[..end]);
            input = input[(end + 1)..];
            if (encoded.IsEmpty && !_overflowed)
                continue;

            int size = (_overflowed ? -1 : Cobs.Decode(encoded, _plain)) - Wire.CrcBytes;
            (_length, _overflowed) = (0, false);
            if (size >= Wire.HeaderBytes && size <= Wire.HeaderBytes + maxBody && CrcHolds(size))
            {
                packet = new Packet(_plain.AsSpan(0, size));
                return true;
            }

            Damaged++;
        }

        Append(input);
        input = [];
        packet = default;
        return false;
    }

    private bool CrcHolds(int size) =>
        Crc32.HashToUInt32(_plain.AsSpan(0, size)) == BinaryPrimitives.ReadUInt32LittleEndian(_plain.AsSpan(size));

    private ReadOnlySpan<byte> Append(scoped ReadOnlySpan<byte> bytes)
    {
        if (bytes.TryCopyTo(_encoded.AsSpan(_length)))
            _length += bytes.Length;
        else
            _overflowed = true;
        return _encoded.AsSpan(0, _length);
    }
}
