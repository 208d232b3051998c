using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace TaskQuant.Protocol;

/// <summary>Words back to back, least significant bit first: 12 bits each where that is enough, else 16.</summary>
/// <remarks>The copies take the machine to be little-endian, as every .NET target of ours is.</remarks>
internal static class WordPacking
{
    private const ulong Low12 = 0x00000FFF_00000FFF, Low24 = 0xFFFFFF;

    public static int Bytes(int words, int bits) => bits > 12 ? 2 * words : ((3 * words) + 1) / 2;

    public static void Pack(ReadOnlySpan<ushort> words, int bits, Span<byte> packed)
    {
        if (bits > 12)
        {
            MemoryMarshal.AsBytes(words).CopyTo(packed);
            return;
        }

        // Four words make six bytes. Eight are stored, so the last few words go one at a time.
        ReadOnlySpan<ulong> fours = MemoryMarshal.Cast<ushort, ulong>(words[..Math.Max(0, words.Length - 2)]);
        for (int i = 0; i < fours.Length; i++)
        {
            ulong pairs = (fours[i] & Low12) | ((fours[i] >> 4) & (Low12 << 12));
            BinaryPrimitives.WriteUInt64LittleEndian(packed.Slice(6 * i, 8), (pairs & Low24) | (pairs >> 32 << 24));
        }

        for (int i = 4 * fours.Length; i < words.Length; i++)
        {
            Span<byte> place = packed[(3 * i / 2)..];
            int twoBytes = i % 2 == 0 ? words[i] : (words[i] << 4) | (place[0] & 0xF);
            BinaryPrimitives.WriteUInt16LittleEndian(place, (ushort)twoBytes);
        }
    }

    public static void Unpack(ReadOnlySpan<byte> packed, int bits, Span<ushort> words)
    {
        if (bits > 12)
        {
            packed[..(2 * words.Length)].CopyTo(MemoryMarshal.AsBytes(words));
            return;
        }

        Span<ulong> fours = MemoryMarshal.Cast<ushort, ulong>(words[..Math.Max(0, words.Length - 2)]);
        for (int i = 0; i < fours.Length; i++)
        {
            ulong six = BinaryPrimitives.ReadUInt64LittleEndian(packed.Slice(6 * i, 8));
            ulong pairs = (six & Low24) | (six >> 24 << 32);
            fours[i] = (pairs & Low12) | ((pairs << 4) & (Low12 << 16));
        }

        for (int i = 4 * fours.Length; i < words.Length; i++)
            words[i] = (ushort)((BinaryPrimitives.ReadUInt16LittleEndian(packed[(3 * i / 2)..]) >> (i % 2 * 4)) & 0xFFF);
    }
}
