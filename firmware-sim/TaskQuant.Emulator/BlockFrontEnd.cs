using System.Numerics;
using TaskQuant.Firmware;

namespace TaskQuant.Emulator;

/// <summary>Fills one frame of the live input, in volts.</summary>
internal delegate void LiveSignal(Span<double> volts);

/// <summary>The simulated front end: outputs side by side in a vector, and four frames at a time.</summary>
internal sealed class BlockFrontEnd(AnalogPath analog, LiveSignal? live = null) : IFrontEnd
{
    private const int Tile = 4;

    private Vector<int>[] _weights = [], _charges = [];
    private int[] _held = [], _lanes = [], _sampled = [];
    private ushort[] _lastTile = [], _inTurn = [];
    private double[] _volts = [];

    private static int Width => Vector<int>.Count;

    private int Inputs => _volts.Length;

    private int Outputs => _lanes.Length / Tile;

    public void Load(ReadOnlyMemory<ushort> weights, int inputs)
    {
        int outputs = weights.Length / inputs, groups = (outputs + Width - 1) / Width;
        _lanes = [.. Enumerable.Range(0, Tile * outputs).Select(at => at % outputs % analog.Lanes)];
        Vector<int> Gather(int group, Func<int, int> ofOutput) =>
            new([.. Enumerable.Range(group * Width, Width).Select(output => output < outputs ? ofOutput(output) : 0)]);

        _charges = [.. Enumerable.Range(0, groups).Select(group => Gather(group, i => analog.Charge(_lanes[i])))];
        _weights = [.. Enumerable.Range(0, groups * inputs).Select(at =>
            Gather(at / inputs, i => analog.Weight(_lanes[i], weights.Span[(i * inputs) + (at % inputs)])))];
        _held = new int[(Tile * outputs) + Width];
        (_volts, _sampled, _lastTile) = (new double[inputs], new int[Tile * inputs], new ushort[Tile * inputs]);
        _inTurn = [.. Enumerable.Range(0, Tile * inputs).Select(place => (ushort)place)];
    }

    public void Convert(ReadOnlySpan<ushort> stimulus, ReadOnlySpan<ushort> dither, Span<ushort> words)
    {
        // Live samples are looked up by their place in the tile, which must fit a word.
        int step = Math.Min(Tile, (ushort.MaxValue + 1) / Inputs);
        for (int first = 0, frames = words.Length / Outputs; first < frames; first += step)
        {
            int count = Math.Min(step, frames - first), at = first * Outputs;
            if (stimulus.IsEmpty)
                Integrate(SampleLive(count), _inTurn);
            else
                Integrate(analog.Stimulus, Whole(stimulus.Slice(first * Inputs, count * Inputs)));
            analog.Convert(_lanes, _held, dither[at..], words.Slice(at, count * Outputs));
        }
    }

    // The frames that fill up a tile are integrated, but never converted.
    private ReadOnlySpan<ushort> Whole(ReadOnlySpan<ushort> tile)
    {
        if (tile.Length == _lastTile.Length)
            return tile;
        tile.CopyTo(_lastTile);
        return _lastTile;
    }

    private int[] SampleLive(int frames)
    {
        for (int frame = 0; frame < frames; frame++)
        {
            live?.Invoke(_volts);
            for (int j = 0; j < Inputs; j++)
                _sampled[(frame * Inputs) + j] = analog.Live(_volts[j]);
        }

        return _sampled;
    }

    // The last group hangs over into the next frame, so it goes first and is overwritten.
    private void Integrate(ReadOnlySpan<int> inputs, ReadOnlySpan<ushort> words)
    {
        for (int group = _charges.Length - 1; group >= 0; group--)
        {
            var (a, b, c, d) =
                analog.Integrate(inputs, words, _weights.AsSpan(group * Inputs, Inputs), _charges[group]);
            a.CopyTo(_held, group * Width);
            b.CopyTo(_held, (group * Width) + Outputs);
            c.CopyTo(_held, (group * Width) + (2 * Outputs));
            d.CopyTo(_held, (group * Width) + (3 * Outputs));
        }
    }
}
