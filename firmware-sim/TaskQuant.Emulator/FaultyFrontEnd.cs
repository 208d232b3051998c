using TaskQuant.Firmware;
using TaskQuant.Protocol;

namespace TaskQuant.Emulator;

/// <summary>A front end that breaks. A fault on an input or output that the program lacks does nothing.</summary>
/// <param name="firmware">Tells calibration from streaming, and an output's zero from its dither.</param>
internal sealed class FaultyFrontEnd(EmulatedBoard board, Func<BoardFirmware> firmware) : IFrontEnd
{
    private readonly WordSizes _bits = board.Profile.Bits;
    private BlockFrontEnd _frontEnd = new(new AnalogPath(board.Profile), board.Live);
    private Fault[] _active = [];
    private ushort[] _weights = [], _levels = [];
    private int _inputs, _outputs;
    private long _streamed;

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
            long nextOnset = board.Faults.Except(_active).Min(fault => (long?)fault.Onset) ?? long.MaxValue;
            int count = (int)Math.Min(frames - done, streaming ? nextOnset - _streamed : frames);
            Range slice = (done * _outputs)..((done + count) * _outputs);
            ConvertBroken(stimulus.Slice(done * inputs, count * inputs), levels[slice], words[slice]);
            done += count;
            if (streaming && (_streamed += count) == nextOnset)
                Activate();
        }
    }

    // Gain, offset and noise are worse parts. A dead input or output is a weight that passes nothing.
    private void Activate()
    {
        Fault[] due = [.. board.Faults.Where(fault => fault.Onset <= _streamed)];
        if (due.Length > _active.Length)
        {
            PartErrors errors = due.Aggregate(board.Profile.Errors, Worsen);
            (_active, _frontEnd) = (due, new BlockFrontEnd(new AnalogPath(board.Profile with { Errors = errors }), board.Live));
        }

        _frontEnd.Load(_weights.Select((weight, at) => IsDead(at) ? (ushort)_bits.WeightZero : weight).ToArray(), _inputs);
    }

    private PartErrors Worsen(PartErrors errors, Fault fault) => fault.Kind switch
    {
        FaultKind.Gain => errors with { LaneGains = [.. errors.LaneGains.Select(error => ((1 + error) * fault.Value) - 1)] },
        FaultKind.Offset => errors with { LaneOffsets = [.. errors.LaneOffsets.Select(codes => codes + (fault.Value * _bits.AdcZero))] },
        FaultKind.Noise => errors with { Noise = double.Hypot(errors.Noise, fault.Value * _bits.AdcZero) },
        _ => errors,
    };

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

        _frontEnd.Convert(stimulus, _levels.AsSpan(0, levels.Length), words);
        foreach (Fault fault in _active)
        {
            for (int at = 0; fault.Kind == FaultKind.StuckBit && at < words.Length; at++)
                words[at] &= (ushort)~(_bits.AdcZero >> fault.Index);
            for (int at = 0; fault.Kind == FaultKind.SwapOutputs && fault.Index + 1 < _outputs && at < words.Length; at += _outputs)
                words.Slice(at + fault.Index, 2).Reverse();
        }
    }

    private ushort Word(double value) => (ushort)Math.Clamp(Math.Round(value), 0, _bits.LargestAdcWord);
}
