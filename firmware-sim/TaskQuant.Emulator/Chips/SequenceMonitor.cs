namespace TaskQuant.Emulator;

/// <summary>The waits of the frame sequence in hardware/README.md.</summary>
internal enum Interval
{
    Reset,
    TermSettling,
    Phase,
    DitherSettling,
}

/// <summary>Watches what a controller does to the board, and objects to whatever would spoil a result.</summary>
internal sealed class SequenceMonitor
{
    private readonly HashSet<string> _objections = [];
    private readonly double[] _shortest = [.. Enum.GetValues<Interval>().Select(_ => double.PositiveInfinity)];
    private double _lastChange, _resetChanged, _phaseChanged;
    private bool _phase, _reset, _emptied;

    public IReadOnlyCollection<string> Objections => _objections;

    /// <summary>What the circuit is promised, in microseconds. The SPICE test holds the circuit to the same.</summary>
    public static int Required(Interval interval) => interval switch
    {
        Interval.Reset => 20,
        Interval.Phase => 5,
        _ => 15,
    };

    /// <summary>The shortest that has been seen, in microseconds.</summary>
    public double Shortest(Interval interval) => _shortest[(int)interval];

    public void Object(string objection) => _objections.Add(objection);

    public void Clocked(ChipModel chip, int mode, int hertz)
    {
        if (chip.SamplesOnRisingEdge != (mode is 0 or 3))
            Object($"The {chip.Part} was clocked in SPI mode {mode}, which changes data on the edge that samples it.");
        if (hertz > chip.MaxHertz)
            Object($"The {chip.Part} was clocked at {hertz} Hz, above its {chip.MaxHertz} Hz.");
        if (_phase)
            Object($"The {chip.Part} was written to while PHASE was high.");
    }

    public void Written(double now) => _lastChange = now;

    public void Sampled(double now)
    {
        Measure(Interval.DitherSettling, now - _lastChange);
        _emptied = false;
    }

    public void Changed(Line line, bool high, double now)
    {
        if (line == Line.Phase)
            PhaseChanged(high, now);
        if (line == Line.Reset)
            ResetChanged(high, now);
        if (_phase && _reset)
            Object("PHASE and RESET were high together.");
        _lastChange = now;
    }

    private void PhaseChanged(bool high, double now)
    {
        if (high && !_emptied)
            Object("A frame began without RESET.");
        if (high)
            Measure(Interval.TermSettling, now - _lastChange);
        else
            Measure(Interval.Phase, now - _phaseChanged);
        _phase = high;
        _phaseChanged = now;
    }

    private void ResetChanged(bool high, double now)
    {
        if (!high)
            Measure(Interval.Reset, now - _resetChanged);
        _reset = high;
        _resetChanged = now;
        _emptied = true;
    }

    private void Measure(Interval interval, double microseconds)
    {
        _shortest[(int)interval] = Math.Min(Shortest(interval), microseconds);
        if (microseconds < Required(interval))
            Object($"{interval} took less than {Required(interval)} µs.");
    }
}
