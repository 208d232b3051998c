namespace TaskQuant.Emulator;

/// <summary>The reference board's three chip selects.</summary>
internal enum Chip
{
    Dac,
    Weights,
    Adc,
}

/// <summary>Its three control lines. Each has a pull-down resistor.</summary>
internal enum Line
{
    Phase,
    Reset,
    Live,
}

/// <summary>Mistakes made in building a board.</summary>
/// <param name="Absent">Never selected: its outputs stay as at power-up, and nothing drives MISO.</param>
/// <param name="MisoFloatsHigh">Whether an undriven MISO reads 1.</param>
/// <param name="Unwired">Stays low.</param>
/// <param name="Crossed">Two lanes that are on each other's ADC channels.</param>
/// <param name="ChainCutBefore">The lane whose AD5443 gets no data from the one before.</param>
internal sealed record Miswiring(
    Chip? Absent = null,
    bool MisoFloatsHigh = false,
    Line? Unwired = null,
    (int First, int Second)? Crossed = null,
    int? ChainCutBefore = null)
{
    public int LaneOn(int channel) => Crossed switch
    {
        var (first, second) when channel == first => second,
        var (first, second) when channel == second => first,
        _ => channel,
    };
}
