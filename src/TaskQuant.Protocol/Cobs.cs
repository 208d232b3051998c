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
            group[..run].CopyTo(encoded[written..]);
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
            encoded.Slice(1, run).CopyTo(plain[written..]);
            written += run;
            encoded = encoded[(run + 1)..];
            if (run < FullGroup && !encoded.IsEmpty)
                plain[written++] = 0;
        }

        return written;
    }
}
