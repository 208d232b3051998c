using TaskQuant.Boards;
using TaskQuant.Emulator;
using TaskQuant.Firmware;

namespace TaskQuant.Bench.Tests;

internal static class TestBoards
{
    public static BoardProfile Flawless12Bit => ProfileFile.Reference with { Errors = ProfileFile.Ideal.Errors };

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public static ILink Link(BoardProfile profile, params string[] faults) =>
        new MemoryLink(new EmulatedBoard(profile, [.. faults.Select(fault => Fault.Parse(fault, profile))]).PowerUp);

    public static Board Connect(ILink link) => Board.Connect(link, "test", Cancel);

    public static Board Connect(BoardProfile profile, params string[] faults) => Connect(Link(profile, faults));
}
