using TaskQuant.Firmware;

namespace TaskQuant.Emulator;

/// <summary>
/// The reference board at its connector: three chip selects, an SPI bus and three control lines. Any controller can
/// drive it, and it computes through the same <see cref="AnalogPath"/> as the block front end.
/// </summary>
internal sealed class ChipBoard
{
    private readonly AnalogPath _analog;
    private readonly Miswiring _miswiring;
    private readonly Mcp4922Model _dac = new();
    private readonly Ad5443ChainModel _weights;
    private readonly ChipModel[] _chips;
    private readonly bool[] _driven = new bool[Enum.GetValues<Line>().Length];
    private readonly int[] _held;
    private Chip? _selected;

    public ChipBoard(BoardProfile profile, Miswiring? miswiring = null)
    {
        _analog = new AnalogPath(profile);
        _miswiring = miswiring ?? new Miswiring();
        _weights = new Ad5443ChainModel(_analog.Lanes, _miswiring.ChainCutBefore, Monitor.Object);
        _chips = [_dac, _weights, new Mcp3208Model(Sample, Monitor.Object)];
        _held = new int[_analog.Lanes];
    }

    public SequenceMonitor Monitor { get; } = new();

    /// <summary>The time in microseconds. The controller moves it on.</summary>
    public double Now { get; set; }

    /// <summary>Asked for the live input's voltage each time that the lanes sample it.</summary>
    public Func<double> LiveVolts { get; set; } = () => 0;

    private ChipModel? Listening => _selected is Chip chip && chip != _miswiring.Absent ? _chips[(int)chip] : null;

    public void Drive(Line line, bool high)
    {
        if (_driven[(int)line] == high)
            return;
        _driven[(int)line] = high;
        Monitor.Changed(line, high, Now);
        if (line == Line.Phase && IsHigh(Line.Phase))
            AddTerm();
        if (IsHigh(Line.Reset))
            Array.Clear(_held);
    }

    public void Select(Chip chip)
    {
        if (_selected is not null)
            Monitor.Object("Two chips were selected at once.");
        _selected = chip;
        Listening?.Select();
    }

    /// <summary>Clocks one byte each way, most significant bit first.</summary>
    public byte Exchange(byte sent, int mode, int hertz)
    {
        if (Listening is not ChipModel chip)
            return _miswiring.MisoFloatsHigh ? byte.MaxValue : byte.MinValue;
        Monitor.Clocked(chip, mode, hertz);
        return chip.Exchange(sent);
    }

    public void Release()
    {
        Listening?.Release();
        if (_selected != Chip.Adc)
            Monitor.Written(Now);
        _selected = null;
    }

    /// <summary>A whole transfer, whose reply takes the place of <paramref name="bytes"/>. It takes no time.</summary>
    public void Transfer(Chip chip, Span<byte> bytes, int mode, int hertz)
    {
        Select(chip);
        foreach (ref byte value in bytes)
            value = Exchange(value, mode, hertz);
        Release();
    }

    private bool IsHigh(Line line) => _driven[(int)line] && line != _miswiring.Unwired;

    private void AddTerm()
    {
        int input = IsHigh(Line.Live) ? _analog.Live(LiveVolts()) : _analog.Stimulus[(ushort)_dac.OutputA];
        for (int lane = 0; lane < _held.Length; lane++)
        {
            int weight = _analog.Weight(lane, _weights.Codes[lane]);
            _held[lane] = _analog.Integrate(_held[lane], input, weight, _analog.Charge(lane));
        }
    }

    // The ADC input of a lane that is not fitted is grounded.
    private int Sample(int channel)
    {
        Monitor.Sampled(Now);
        int lane = _miswiring.LaneOn(channel);
        return lane < _held.Length ? _analog.Convert(lane, _held[lane], (ushort)_dac.OutputB) : 0;
    }
}
