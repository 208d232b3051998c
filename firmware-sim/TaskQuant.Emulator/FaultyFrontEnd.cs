using TaskQuant.Firmware;
using TaskQuant.Protocol;

namespace TaskQuant.Emulator;

/// <summary>Breaks a healthy front end. A fault on an input or output that the program lacks does nothing.</summary>
/// <param name="firmware">Tells calibration from streaming, and an output's zero from its dither.</param>
internal sealed class FaultyFrontEnd(
    IFrontEnd healthy, BoardProfile profile, IReadOnlyList<Fault> faults, Func<BoardFirmware> firmware) : IFrontEnd
{
    private readonly WordSizes _bits = profile.Bits;
    private Fault[] _active = [];
    private ushort[] _weights = [], _levels = [];
    private int _inputs, _outputs;
    private long _streamed;
    private uint _draws;

    public void Load(ReadOnlyMemory<ushort> weights, int inputs)
    {
        (_weights, _inputs, _outputs) = (weights.ToArray(), inputs, weights.Length / inputs);
        Activate();
    }

    public void Convert(ReadOnlySpan<ushort> stimulus, ReadOnlySpan<ushort> levels, Span<ushort> words)
    {
        bool streaming = firmware().Mode != RunMode.Raw;
        for (int done = 0, frames = words.Length / _outputs, inputs = stimulus.IsEmpty ? 0 : _inputs; done < frames;)
        {
            long nextOnset = faults.Except(_active).Min(fault => (long?)fault.Onset) ?? long.MaxValue;
            int count = (int)Math.Min(frames - done, streaming ? nextOnset - _streamed : frames);
            Range slice = (done * _outputs)..((done + count) * _outputs);
            ConvertBroken(stimulus.Slice(done * inputs, count * inputs), levels[slice], words[slice]);
            done += count;
            if (streaming && (_streamed += count) == nextOnset)
                Activate();
        }
    }

    // A dead input or output is a weight that passes nothing.
    private void Activate()
    {
        _active = [.. faults.Where(fault => fault.Onset <= _streamed)];
        healthy.Load(_weights.Select((weight, at) => IsDead(at) ? (ushort)_bits.WeightZero : weight).ToArray(), _inputs);
    }

    private bool IsDead(int at) => _active.Any(fault =>
        (fault.Kind == FaultKind.DeadInput && fault.Index == at % _inputs)
        || (fault.Kind == FaultKind.DeadOutput && fault.Index == at / _inputs));

    private void ConvertBroken(ReadOnlySpan<ushort> stimulus, ReadOnlySpan<ushort> levels, Span<ushort> words)
    {
        if (_levels.Length < levels.Length)
            _levels = new ushort[levels.Length];
        levels.CopyTo(_levels);
        ReadOnlySpan<OutputSetting> outputs = firmware().Outputs;
        foreach (Fault fault in _active.Where(fault => fault.Kind == FaultKind.Dither))
        {
            for (int at = 0; at < levels.Length; at++)
                _levels[at] = Word(double.Lerp(outputs[at % _outputs].Zero, _levels[at], fault.Value));
        }

        healthy.Convert(stimulus, _levels.AsSpan(0, levels.Length), words);
        foreach (Fault fault in _active)
        {
            for (int at = 0; at < words.Length; at += _outputs)
                Break(fault, _levels.AsSpan(at, _outputs), words.Slice(at, _outputs));
        }
    }

    private void Break(Fault fault, ReadOnlySpan<ushort> levels, Span<ushort> frame)
    {
        if (fault.Kind == FaultKind.SwapOutputs && fault.Index + 1 < frame.Length)
            frame.Slice(fault.Index, 2).Reverse();
        for (int i = 0; i < frame.Length; i++)
        {
            frame[i] = fault.Kind switch
            {
                FaultKind.Gain => Word(double.Lerp(levels[i], frame[i], fault.Value)),
                FaultKind.Offset => Word(frame[i] + (fault.Value * _bits.AdcZero)),
                FaultKind.Noise => Word(frame[i] + (fault.Value * _bits.AdcZero * Gaussian())),
                FaultKind.StuckBit => (ushort)(frame[i] & ~(_bits.AdcZero >> fault.Index)),
                _ => frame[i],
            };
        }
    }

    private double Gaussian() => TransferError.Draw(~profile.Errors.Seed, _draws++) / TransferError.DrawDeviation;

    private ushort Word(double value) => (ushort)Math.Clamp(Math.Round(value), 0, _bits.LargestAdcWord);
}
