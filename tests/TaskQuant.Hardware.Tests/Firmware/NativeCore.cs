using System.Diagnostics;
using TaskQuant.Emulator;

namespace TaskQuant.Hardware.Tests;

/// <summary>The C core under sanitizers, on the chip models. ports/native/main.c describes the pipes.</summary>
internal sealed class NativeCore : IDisposable
{
    private readonly ChipBoard _board;
    private readonly Process _process;
    private readonly BinaryWriter _input;
    private readonly BinaryReader _events;

    public NativeCore(ChipBoard board)
    {
        _board = board;
        _process = Process.Start(new ProcessStartInfo(Built.NativeCore())
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // The core has no heap, and the leak checker cannot run in every container.
            Environment = { ["ASAN_OPTIONS"] = "detect_leaks=0" },
        })!;
        _input = new BinaryWriter(new BufferedStream(_process.StandardInput.BaseStream));
        _events = new BinaryReader(new BufferedStream(_process.StandardOutput.BaseStream));
    }

    /// <summary>Sets its clock and gives it bytes. Returns all that it sends until it has nothing left to do.</summary>
    public byte[] Exchange(uint microseconds, ReadOnlySpan<byte> bytes)
    {
        _input.Write(microseconds);
        _input.Write((ushort)bytes.Length);
        _input.Write(bytes);
        _input.Flush();
        for (List<byte> sent = []; ;)
        {
            switch (_events.BaseStream.ReadByte())
            {
                case 'S':
                    sent.Add(_events.ReadByte());
                    break;
                case 'L':
                    _board.Drive((Line)_events.ReadByte(), _events.ReadBoolean());
                    break;
                case 'D':
                    _board.Now += _events.ReadByte();
                    break;
                case 'T':
                    Transfer((Chip)_events.ReadByte(), _events.ReadBytes(_events.ReadByte()));
                    break;
                case '.':
                    return [.. sent];
                default:
                    throw new InvalidOperationException($"The core died: {_process.StandardError.ReadToEnd()}");
            }
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }

    // Modes and clocks are a port's business, and are tested on the Mega's.
    private void Transfer(Chip chip, byte[] bytes)
    {
        _board.Transfer(chip, bytes, mode: chip == Chip.Weights ? 1 : 0, hertz: 1_000_000);
        if (chip != Chip.Adc)
            return;
        _input.Write(bytes);
        _input.Flush();
    }
}
