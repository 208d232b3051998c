using System.Numerics;
using System.Runtime.CompilerServices;

namespace TaskQuant.Protocol;

/// <summary>
/// A frame's codes as one mixed-radix number, c₀ + L₀·(c₁ + L₁·(…)), in the fewest bits that hold any such number.
/// Frames follow each other with no padding.
/// </summary>
/// <remarks>
/// The number can have hundreds of bits. Neighbouring outputs are gathered into groups whose radix fits 32 bits, so
/// the long arithmetic runs once for a group, and a budget of up to 32 bits needs none.
/// </remarks>
internal sealed class CodePacking
{
    private readonly Digit[] _digits;
    private readonly Group[] _groups;

    public CodePacking(IReadOnlyList<int> levels)
    {
        _digits = [.. levels.Select(count => new Digit((uint)count, (ulong.MaxValue / (uint)count) + 1))];
        FrameBits = (int)(levels.Aggregate(BigInteger.One, (product, count) => product * count) - 1).GetBitLength();
        var groups = new List<Group> { new(0, 0, 1) };
        foreach (Digit digit in _digits)
        {
            if (groups[^1].Radix * digit.Levels > 1ul << 32)
                groups.Add(new Group(groups[^1].End, groups[^1].End, 1));
            groups[^1] = new Group(groups[^1].Start, groups[^1].End + 1, groups[^1].Radix * digit.Levels);
        }

        _groups = [.. groups];
    }

    public int FrameBits { get; }

    private int Limbs => (FrameBits + 31) / 32;

    /// <summary>Raw frames carry whole ADC words in place of the outputs' codes.</summary>
    public static CodePacking For(IEnumerable<OutputSetting> outputs, RunMode mode, WordSizes bits) =>
        new([.. outputs.Select(output => mode == RunMode.Raw ? 1 << bits.Adc : output.Levels)]);

    public int Bytes(int frames) => (int)((((long)frames * FrameBits) + 7) / 8);

    /// <summary>Packs whole frames of codes, behind the <paramref name="framesBefore"/> already there.</summary>
    public void Pack(ReadOnlySpan<ushort> codes, Span<byte> packed, int framesBefore = 0)
    {
        var writer = new BitWriter(packed, framesBefore * FrameBits);
        Span<uint> number = stackalloc uint[Limbs];
        for (; !codes.IsEmpty; codes = codes[_digits.Length..])
        {
            if (_groups.Length == 1)
            {
                writer.Write(Join(_digits, codes), FrameBits);
                continue;
            }

            number.Clear();
            for (int g = _groups.Length - 1; g >= 0; g--)
            {
                (int start, int end, ulong radix) = _groups[g];
                MultiplyAdd(number, radix, Join(_digits.AsSpan(start..end), codes[start..]));
            }

            for (int limb = 0; limb < number.Length; limb++)
                writer.Write(number[limb], Math.Min(32, FrameBits - (32 * limb)));
        }

        writer.Flush();
    }

    /// <summary>Returns false if a frame holds a number that no codes give.</summary>
    public bool TryUnpack(ReadOnlySpan<byte> packed, Span<ushort> codes)
    {
        if (_groups.Length > 1)
            return TryUnpackLong(packed, codes);

        var reader = new BitReader(packed);
        (Digit[] digits, int bits, uint excess) = (_digits, FrameBits, 0);
        for (; !codes.IsEmpty; codes = codes[digits.Length..])
            excess |= Split(digits, reader.Read(bits), codes);
        return excess == 0;
    }

    private bool TryUnpackLong(ReadOnlySpan<byte> packed, Span<ushort> codes)
    {
        var reader = new BitReader(packed);
        Span<uint> number = stackalloc uint[Limbs];
        for (; !codes.IsEmpty; codes = codes[_digits.Length..])
        {
            for (int limb = 0; limb < number.Length; limb++)
                number[limb] = reader.Read(Math.Min(32, FrameBits - (32 * limb)));
            foreach ((int start, int end, ulong radix) in _groups)
                Split(_digits.AsSpan(start..end), DivideOut(number, radix), codes[start..]);
            if (number.ContainsAnyExcept(0u))
                return false;
        }

        return true;
    }

    private static uint Join(ReadOnlySpan<Digit> digits, ReadOnlySpan<ushort> codes)
    {
        uint value = 0;
        for (int i = digits.Length - 1; i >= 0; i--)
            value = (value * digits[i].Levels) + codes[i];
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Split(ReadOnlySpan<Digit> digits, uint value, Span<ushort> codes)
    {
        codes = codes[..digits.Length];
        for (int i = 0; i < digits.Length; i++)
        {
            uint quotient = (uint)(Math.BigMul(digits[i].Reciprocal, (ulong)value) >> 64);
            codes[i] = (ushort)(value - (quotient * digits[i].Levels));
            value = quotient;
        }

        return value;
    }

    private static void MultiplyAdd(Span<uint> number, ulong factor, ulong carry)
    {
        foreach (ref uint limb in number)
        {
            carry += limb * factor;
            limb = (uint)carry;
            carry >>= 32;
        }
    }

    private static uint DivideOut(Span<uint> number, ulong divisor)
    {
        ulong remainder = 0;
        for (int limb = number.Length - 1; limb >= 0; limb--)
        {
            (ulong quotient, remainder) = Math.DivRem((remainder << 32) | number[limb], divisor);
            number[limb] = (uint)quotient;
        }

        return (uint)remainder;
    }

    /// <summary>The top half of ⌈2⁶⁴/levels⌉·value is value/levels, exactly, for any 32-bit value.</summary>
    private readonly record struct Digit(uint Levels, ulong Reciprocal);

    private readonly record struct Group(int Start, int End, ulong Radix);
}
