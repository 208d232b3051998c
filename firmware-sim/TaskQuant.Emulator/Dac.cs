using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TaskQuant.Emulator;

/// <summary>A DAC's output for each word, with its errors, counted from one word and in fractions of a code.</summary>
internal readonly struct Dac : IInputs<ushort>
{
    private readonly int[] _outputs;
    private readonly int _zero, _fractionBits;

    public Dac(TransferError errors, int zero, int fractionBits)
    {
        (_outputs, _zero, _fractionBits) = (errors.OfEachCode(fractionBits), zero, fractionBits);
        IsExact = !_outputs.ContainsAnyExcept(0);
        for (int word = 0; word < _outputs.Length; word++)
            _outputs[word] += (word - zero) << fractionBits;
    }

    public bool IsExact { get; }

    public int this[ushort word] => _outputs[word];

    /// <remarks>A table of 16-bit words overflows the cache, so outputs without errors are computed instead.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convert(ReadOnlySpan<ushort> words, Span<int> outputs)
    {
        ReadOnlySpan<Vector<ushort>> computed = IsExact ? MemoryMarshal.Cast<ushort, Vector<ushort>>(words) : [];
        Span<Vector<int>> wide = MemoryMarshal.Cast<int, Vector<int>>(outputs);
        (Vector<int> zero, int shift, int[] table) = (new(_zero), _fractionBits, _outputs);
        for (int i = 0; i < computed.Length; i++)
        {
            Vector.Widen(computed[i], out Vector<uint> low, out Vector<uint> high);
            wide[2 * i] = ((Vector<int>)low - zero) << shift;
            wide[(2 * i) + 1] = ((Vector<int>)high - zero) << shift;
        }

        words = words[(computed.Length * Vector<ushort>.Count)..];
        outputs = outputs.Slice(computed.Length * Vector<ushort>.Count, words.Length);
        for (int i = 0; i < words.Length; i++)
            outputs[i] = table[words[i]];
    }
}
