using System.Numerics;
using TaskQuant.Firmware;

namespace TaskQuant.Emulator;

/// <summary>Fills one frame of the live input, in volts.</summary>
internal delegate void LiveSignal(Span<double> volts);

/// <summary>The simulated front end: outputs side by side in a vector, and four frames at a time.</summary>
internal sealed class BlockFrontEnd(AnalogPath analog, LiveSignal? live = null) : IFrontEnd
{
    // An integrator's next value waits for its last, so four frames keep the processor busy.
    private const int Tile = 4;

    private Vector<int>[] _weights = [], _charges = [];
    private int[] _inputs = [], _held = [], _lanes = [];
    private double[] _volts = [];

    private static int Width => Vector<int>.Count;

    public void Load(ReadOnlyMemory<ushort> weights, int inputs)
    {
        int outputs = weights.Length / inputs, groups = (outputs + Width - 1) / Width;
        _lanes = [.. Enumerable.Range(0, outputs).Select(output => output % analog.Lanes)];
        Vector<int> Gather(int group, Func<int, int> ofOutput) =>
            new([.. Enumerable.Range(group * Width, Width).Select(output => output < outputs ? ofOutput(output) : 0)]);

        _charges = [.. Enumerable.Range(0, groups).Select(group => Gather(group, i => analog.Charge(_lanes[i])))];
        _weights = [.. Enumerable.Range(0, groups * inputs).Select(at =>
            Gather(at / inputs, i => analog.Weight(_lanes[i], weights.Span[(i * inputs) + (at % inputs)])))];
        (_inputs, _held, _volts) = (new int[Tile * inputs], new int[Tile * groups * Width], new double[inputs]);
    }

    public void Convert(ReadOnlySpan<ushort> stimulus, ReadOnlySpan<ushort> levels, Span<ushort> words)
    {
        int inputs = _volts.Length, outputs = _lanes.Length, frames = words.Length / outputs;
        for (int first = 0; first < frames; first += Tile)
        {
            int count = Math.Min(Tile, frames - first);
            if (stimulus.IsEmpty)
                SampleLive(count);
            else
                Drive(stimulus.Slice(first * inputs, count * inputs));
            for (int group = 0; group < _charges.Length; group++)
                Integrate(group);
            for (int frame = 0, at = first * outputs; frame < count; frame++, at += outputs)
                ReadOut(_held.AsSpan(frame * _charges.Length * Width, outputs), levels[at..], words[at..]);
        }
    }

    private void Drive(ReadOnlySpan<ushort> stimulus)
    {
        ReadOnlySpan<int> dac = analog.Stimulus;
        Span<int> inputs = _inputs.AsSpan(0, stimulus.Length);
        for (int i = 0; i < stimulus.Length; i++)
            inputs[i] = dac[stimulus[i]];
    }

    private void SampleLive(int frames)
    {
        for (int frame = 0; frame < frames; frame++)
        {
            live?.Invoke(_volts);
            for (int j = 0; j < _volts.Length; j++)
                _inputs[(frame * _volts.Length) + j] = analog.Live(_volts[j]);
        }
    }

    private void Integrate(int group)
    {
        int n = _volts.Length, stride = _charges.Length * Width;
        ReadOnlySpan<Vector<int>> weights = _weights.AsSpan(group * n, n);
        ReadOnlySpan<int> x0 = _inputs.AsSpan(0, n), x1 = _inputs.AsSpan(n, n);
        ReadOnlySpan<int> x2 = _inputs.AsSpan(2 * n, n), x3 = _inputs.AsSpan(3 * n, n);
        AnalogPath.VectorIntegrator lanes = analog.Vectorised;
        Vector<int> charges = _charges[group], held0 = default, held1 = default, held2 = default, held3 = default;
        for (int j = 0; j < n; j++)
        {
            held0 = lanes.Integrate(held0, x0[j], weights[j], charges);
            held1 = lanes.Integrate(held1, x1[j], weights[j], charges);
            held2 = lanes.Integrate(held2, x2[j], weights[j], charges);
            held3 = lanes.Integrate(held3, x3[j], weights[j], charges);
        }

        held0.CopyTo(_held, group * Width);
        held1.CopyTo(_held, (group * Width) + stride);
        held2.CopyTo(_held, (group * Width) + (2 * stride));
        held3.CopyTo(_held, (group * Width) + (3 * stride));
    }

    private void ReadOut(ReadOnlySpan<int> held, ReadOnlySpan<ushort> levels, Span<ushort> words)
    {
        for (int i = 0; i < held.Length; i++)
            words[i] = analog.Convert(_lanes[i], held[i], levels[i]);
    }
}
