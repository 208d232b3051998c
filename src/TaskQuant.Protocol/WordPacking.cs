using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TaskQuant.Protocol;

/// <summary>Words back to back, least significant bit first: 12 bits each where that is enough, else 16.</summary>
/// <remarks>The copies take the machine to be little-endian, as every .NET target of ours is.</remarks>
internal static class WordPacking
{
    /// <summary>What a word of so many bits takes on the line.</summary>
    public static int LineBits(int bits) => bits > 12 ? 16 : 12;

    public static int Bytes(int words, int bits) => ((words * LineBits(bits)) + 7) / 8;

    public static void Pack(ReadOnlySpan<ushort> words, int bits, Span<byte> packed)
    {
        if (bits > 12)
        {
            MemoryMarshal.AsBytes(words).CopyTo(packed);
            return;
        }

        Span<byte> rest = packed;
        int i = InVectors(words.Length);
        foreach (Vector128<uint> eight in MemoryMarshal.Cast<ushort, Vector128<uint>>(words[..i]))
        {
            Vector128<uint> pairs = Vector128.ConditionalSelect(Vector128.Create(0xFFFu), eight, eight >> 4);
            Vector128<byte> threeOfFour = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
            Vector128.Shuffle(pairs.AsByte(), threeOfFour).CopyTo(rest);
            rest = rest[12..];
        }

        for (; i < words.Length; i++)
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

        ReadOnlySpan<byte> rest = packed;
        int i = InVectors(words.Length);
        foreach (ref Vector128<uint> eight in MemoryMarshal.Cast<ushort, Vector128<uint>>(words[..i]))
        {
            Vector128<uint> pairs = Vector128.Shuffle(
                Vector128.Create(rest),
                Vector128.Create((byte)0, 1, 1, 2, 3, 4, 4, 5, 6, 7, 7, 8, 9, 10, 10, 11)).AsUInt32();
            eight = (pairs & Vector128.Create(0xFFFu)) | (pairs >> 20 << 16);
            rest = rest[12..];
        }

        for (; i < words.Length; i++)
        {
            int twoBytes = BinaryPrimitives.ReadUInt16LittleEndian(packed[(3 * i / 2)..]);
            words[i] = (ushort)((twoBytes >> (i % 2 * 4)) & 0xFFF);
        }
    }

    // Eight words make twelve bytes, but a vector touches sixteen. So the last three words or more go one at a time.
    private static int InVectors(int words) => Math.Max(0, words - 3) / 8 * 8;
}
