using System.CommandLine;
using System.Text.Json.Nodes;
using TaskQuant.Boards;
using TaskQuant.Protocol;
using TaskQuant.Results;

namespace TaskQuant.Hil;

internal static class BoardsCommand
{
    private static readonly string[] Heading =
        ["Board", "name", "bits X/W/ADC", "lanes", "inputs", "outputs", "weights", "table entries"];

    public static Command Create() => SettingsCommand.Create(
        "boards",
        "List the emulated boards, those on USB serial ports and SPI, and the one that --board names.",
        Topic.None,
        [nameof(Settings.Board), nameof(Settings.Json)],
        (source, _) => Execute(source.Load()));

    private static int Execute(Settings settings)
    {
        IEnumerable<string> texts = BoardAddress.Likely().Append(settings.Board ?? "emulator").Distinct();
        BoardAddress[] addresses = [.. texts.Select(text => BoardAddress.Parse(text))];
        Found[] boards = [.. addresses.AsParallel().AsOrdered().Select(Greet)];
        if (settings.Json)
        {
            Terminal.Print(RunJson.Array(boards.Select(found => new JsonObject
            {
                ["board"] = found.Address,
                ["description"] = found.Description is null ? null : BoardJson.Of(found.Description),
                ["error"] = found.Error,
            })));
        }
        else
        {
            Terminal.Print(Figure.Table([Heading, .. boards.Select(Row)]));
        }

        return boards.Any(found => found.Address == settings.Board && found.Error is not null)
            ? Exit.BoardLost
            : Exit.Done;
    }

    private static Found Greet(BoardAddress address)
    {
        try
        {
            using Board board = address.Open(CancellationToken.None);
            return new Found(address.Text, board.Description, null);
        }
        catch (BoardException error)
        {
            return new Found(address.Text, null, error.Message);
        }
    }

    private static string[] Row(Found found) => found.Description is { Bits: var bits, Capacity: var room } board
        ? [
            found.Address, board.Name, $"{bits.Stimulus}/{bits.Weight}/{bits.Adc}",
            .. new[] { room.Lanes, room.Inputs, room.Outputs, room.Weights, room.TableEntries }
                .Select(count => $"{count:N0}"),
        ]
        : [found.Address, found.Error!];

    private sealed record Found(string Address, BoardDescription? Description, string? Error);
}
