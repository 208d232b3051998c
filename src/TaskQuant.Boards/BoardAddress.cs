using System.IO.Ports;
using TaskQuant.Emulator;
using TaskQuant.Firmware;

namespace TaskQuant.Boards;

/// <summary>The one string that picks a board, checked and ready to open.</summary>
internal sealed class BoardAddress
{
    private const string Forms =
        "emulator, emulator:ideal, emulator:PROFILE.json, serial:PATH[@BAUD], spi or spi:PROFILE.json";

    private const int LeastBaud = 1200;

    private readonly Func<ILink> _openLink;

    private BoardAddress(string text, Func<ILink> openLink, EmulatedBoard? emulated = null) =>
        (Text, _openLink, Emulated) = (text, openLink, emulated);

    public string Text { get; }

    /// <summary>For playing this board elsewhere; null for a real one.</summary>
    public EmulatedBoard? Emulated { get; }

    /// <param name="live">What an emulated board finds on its live input.</param>
    public static BoardAddress Parse(string text, IReadOnlyList<string>? faults = null, LiveSignal? live = null)
    {
        string[] parts = text.Split(':', 2);
        if (faults?.Count > 0 && parts[0] is "serial" or "spi")
        {
            throw new InputException(
                "--fault breaks emulated boards only: give it to 'taskquant emulate', or use --board emulator.");
        }

        return parts switch
        {
            ["emulator"] => Emulator(ProfileFile.Reference),
            ["emulator", "ideal"] => Emulator(ProfileFile.Ideal),
            ["emulator", string path] => Emulator(ProfileFile.Load(path)),
            ["serial", { Length: > 0 } port] => Serial(text, port),
            ["spi"] => Spi(text, ProfileFile.Reference),
            ["spi", string path] => Spi(text, SpiProfile.Checked(ProfileFile.Load(path), path)),
            _ => throw new InputException($"--board '{text}' is not a board: use {Forms}."),
        };

        BoardAddress Emulator(BoardProfile profile)
        {
            Fault[] parsed = [.. (faults ?? []).Select(fault => Fault.Parse(fault, profile))];
            var board = new EmulatedBoard(profile, parsed, live);
            return new BoardAddress(text, () => new MemoryLink(board.PowerUp), board);
        }
    }

    /// <summary>Where boards may be. Only USB serial ports count: a console or a modem is left alone.</summary>
    public static IEnumerable<string> Likely() =>
    [
        "emulator",
        "emulator:ideal",
        .. SerialPort.GetPortNames().Where(IsUsb).Order(StringComparer.Ordinal).Select(port => $"serial:{port}"),
        .. File.Exists("/dev/spidev0.0") ? ["spi"] : Array.Empty<string>(),
    ];

    public Board Open(CancellationToken cancel) => Board.Connect(_openLink(), Text, cancel);

    private static bool IsUsb(string port) =>
        port.Contains("ttyACM") || port.Contains("ttyUSB") || port.Contains("cu.usb");

    private static BoardAddress Spi(string text, BoardProfile profile) => new(text, () =>
    {
        var board = new SpiBoard(profile, RaspberryPi.ThisMachine);
        return new MemoryLink(board.PowerUp, board);
    });

    private static BoardAddress Serial(string text, string port)
    {
        int at = port.LastIndexOf('@'), baud = SerialLink.DefaultBaud;
        if (at == 0 || (at > 0 && !(int.TryParse(port.AsSpan(at + 1), out baud) && baud >= LeastBaud)))
        {
            throw new InputException(
                $"--board '{text}' needs a path and a rate of at least {LeastBaud}, as in serial:/dev/ttyACM0@115200.");
        }

        return new BoardAddress(text, () => new SerialLink(at < 0 ? port : port[..at], baud));
    }
}
