using System.CommandLine;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using TaskQuant.Boards;
using TaskQuant.Emulator;
using TaskQuant.Theory;

namespace TaskQuant.Hil;

internal sealed class EmulateCommand(IOptions<Settings> options, IHostApplicationLifetime lifetime) : Worker(lifetime)
{
    public static Command Create() => SettingsCommand.Create(
        "emulate",
        "Play an emulated board on a pseudo-terminal until stopped. Its live input carries the frames of --task.",
        Topic.Board | Topic.Task | Topic.Sensors,
        [nameof(Settings.Link), nameof(Settings.Baud), nameof(Settings.Seed)],
        (source, _) => Host<EmulateCommand>(source.Load()));

    protected override int Work(CancellationToken cancel)
    {
        Settings settings = options.Value;
        EstimationTask task = settings.LoadTask().Task;

        // Checked now: bad sensor settings must not first show when a host goes live.
        settings.Wiring(task);
        EmulatedBoard board = settings.Address(() => task).Emulated
            ?? throw new InputException(
                $"'{settings.Board}' is a real board: give --board emulator, emulator:ideal or emulator:PROFILE.json.");
        using var terminal = new PseudoTerminal();
        using TerminalLink? link = settings.Link is null ? null : new TerminalLink(settings.Link, terminal);
        string address = $"serial:{settings.Link ?? terminal.Path}{(settings.Baud is int baud ? $"@{baud}" : "")}";
        Terminal.Print([$"Playing the {board.Profile.Name}. Use --board {address}"]);
        TerminalBoard.Play(board, terminal, settings.Baud, cancel);
        return Exit.Done;
    }
}
