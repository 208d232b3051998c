using TaskQuant.Boards;
using TaskQuant.Emulator;
using TaskQuant.Simulator;

namespace TaskQuant.Hardware.Tests;

/// <summary>The line to a Mega that runs only while the host reads, so a busy machine changes nothing.</summary>
internal sealed class MegaLink(ChipBoard chips) : ILink
{
    public SimulatedMega Mega { get; } = new(Built.Simulator(), chips);

    public int? Baud => Mega.Baud;

    public void Write(ReadOnlySpan<byte> bytes) => Mega.Receive(bytes);

    /// <summary>Waits, in the Mega's time, for the end of a packet.</summary>
    public ReadOnlySpan<byte> Read(TimeSpan wait)
    {
        List<byte> bytes = [];
        for (TimeSpan end = Mega.Uptime + wait; Mega.Uptime < end && bytes.LastIndexOf(0) < 1;)
            bytes.AddRange(Mega.Step());
        return bytes.ToArray();
    }

    public void Dispose() => Mega.Dispose();
}
