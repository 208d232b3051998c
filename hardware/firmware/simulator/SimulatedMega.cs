using System.Buffers;
using TaskQuant.Emulator;

namespace TaskQuant.Simulator;

/// <summary>The firmware's image on a simulated Mega 2560, whose pins are wired to the chip models.</summary>
internal sealed class SimulatedMega : IDisposable
{
    private const double CyclesInAMicrosecond = 16;
    private const int StepCycles = 8000;

    /// <summary>Port A has the chip selects, then the lines. Resistors pull two up, and the rest down.</summary>
    private const int FirstLine = 3, PulledUp = (1 << (int)Chip.Dac) | (1 << (int)Chip.Adc);

    private readonly ChipBoard _board;
    private readonly Queue<byte> _inbound = new();
    private readonly ArrayBufferWriter<byte> _outbound = new();
    private readonly nint _mega;

    // Kept here because the library calls them for as long as the chip lives.
    private readonly (Simavr.PinsChanged Pins, Simavr.SpiExchange Spi, Simavr.ByteSent Serial) _callbacks;

    private int _pins = (1 << FirstLine) - 1;
    private long _cycle;

    /// <param name="folder">Where make has put the image and the simulator's library.</param>
    public SimulatedMega(string folder, ChipBoard board)
    {
        (_board, _callbacks) = (board, (SetPins, Exchange, sent => _outbound.Write([sent])));
        Simavr.LoadFrom(folder);
        string image = Path.Combine(folder, "taskquant-mega2560.hex");
        _mega = Simavr.Open(image, _callbacks.Pins, _callbacks.Spi, _callbacks.Serial);
        if (_mega == 0)
            throw new BoardException($"Cannot read the firmware's image {image}: run make in hardware/firmware.");
        Boot();
    }

    public TimeSpan Uptime => TimeSpan.FromMicroseconds(_cycle / CyclesInAMicrosecond);

    public int Baud => (int)(1e6 * CyclesInAMicrosecond / Simavr.BitCycles(_mega));

    /// <summary>Whether it sleeps, with the line silent both ways.</summary>
    public bool IsIdle => _inbound.Count == 0 && Simavr.IsIdle(_mega);

    public int DeepestStack => Simavr.StackBytes(_mega);

    /// <summary>While this is set no SPI transfer ends, so the firmware hangs in its next one.</summary>
    public bool SpiIsStuck { get; set; }

    /// <summary>The bytes reach the firmware at its baud rate.</summary>
    public void Receive(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
            _inbound.Enqueue(value);
    }

    /// <summary>Runs for about half a millisecond. Returns what the firmware sent, good until the next call.</summary>
    public ReadOnlySpan<byte> Step()
    {
        while (_inbound.TryPeek(out byte next) && Simavr.Offer(_mega, next))
            _inbound.Dequeue();
        _outbound.ResetWrittenCount();
        _cycle = Simavr.Run(_mega, _cycle + StepCycles);
        return _cycle > 0
            ? _outbound.WrittenSpan
            : throw new BoardException("The firmware crashed under simavr: check its use of memory, and its stack.");
    }

    /// <summary>The reset button. What was on its way to the chip is lost.</summary>
    public void Reset()
    {
        _inbound.Clear();
        Simavr.Reset(_mega);
        Boot();
    }

    public void Dispose() => Simavr.Close(_mega);

    private static bool IsSet(int pins, int pin) => ((pins >> pin) & 1) == 1;

    private void Boot()
    {
        for (TimeSpan ready = Uptime + TimeSpan.FromMilliseconds(10); Uptime < ready;)
            Step();
    }

    private void SetPins(long cycle, byte levels, byte outputs)
    {
        int pins = (levels & outputs) | (PulledUp & ~outputs), changed = pins ^ _pins;
        (_pins, _board.Now) = (pins, cycle / CyclesInAMicrosecond);
        if ((changed & pins) % (1 << FirstLine) != 0)
            _board.Release();
        for (Chip chip = Chip.Dac; chip <= Chip.Adc; chip++)
        {
            if (IsSet(changed & ~pins, (int)chip))
                _board.Select(chip);
        }

        for (Line line = Line.Phase; line <= Line.Live; line++)
            _board.Drive(line, IsSet(pins, FirstLine + (int)line));
    }

    private int Exchange(long cycle, byte sent, int mode, int hertz)
    {
        _board.Now = cycle / CyclesInAMicrosecond;
        return SpiIsStuck ? -1 : _board.Exchange(sent, mode, hertz);
    }
}
