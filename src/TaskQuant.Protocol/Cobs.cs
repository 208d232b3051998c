using System.Runtime.CompilerServices;

namespace TaskQuant.Protocol;

/// <summary>Consistent overhead byte stuffing: frees the zero byte to mark where packets end.</summary>
internal static class Cobs
{
    private const int FullGroup = 254;

    public static int MaxEncoded(int length) => length + (length / FullGroup) + 1;

    public static int Encode(ReadOnlySpan<byte> plain, Span<byte> encoded)
    {
        for (int written = 0; ;)
        {
            ReadOnlySpan<byte> group = plain[..Math.Min(plain.Length, FullGroup)];
            int zero = group.IndexOf((byte)0), run = zero < 0 ? group.Length : zero;
            encoded[written++] = (byte)(run + 1);
            Copy(plain, encoded[written..], run);
            written += run;
            if (zero < 0 && run < FullGroup)
                return written;
            plain = plain[(zero < 0 ? run : run + 1)..];
        }
    }

    /// <summary>Returns the decoded length, or -1 if a group runs past the end. The input holds no zero.</summary>
    public static int Decode(ReadOnlySpan<byte> encoded, Span<byte> plain)
    {
        int written = 0;
        while (!encoded.IsEmpty)
        {
            int run = encoded[0] - 1;
            if (run >= encoded.Length)
                return -1;
            Copy(encoded[1..], plain[written..], run);
            written += run;
            encoded = encoded[(run + 1)..];
            if (run < FullGroup && !encoded.IsEmpty)
                plain[written++] = 0;
        }

        return written;
    }

    // A copy of a fixed length is quicker than the branches on a varying one. The next group overwrites the excess.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(ReadOnlySpan<byte> from, Span<byte> to, int run)
    {
        const int Half = 128;
        if (from.Length < 2 * Half || to.Length < 2 * Half)
        {
            from[..run].CopyTo(to);
            return;
        }

        from[..Half].CopyTo(to);
        from.Slice(Half, Half).CopyTo(to[Half..]);
    }
}
