using TaskQuant.Firmware;

namespace TaskQuant.Emulator;

/// <summary>What an emulated board is made of. Each power-up gives a fresh one with the same parts.</summary>
internal sealed record EmulatedBoard(BoardProfile Profile, IReadOnlyList<Fault> Faults, LiveSignal? Live = null)
{
    public BoardFirmware PowerUp(Action<ReadOnlySpan<byte>> send)
    {
        BoardFirmware? firmware = null;
        IFrontEnd frontEnd = Faults.Count > 0
            ? new FaultyFrontEnd(this, () => firmware!)
            : new BlockFrontEnd(new AnalogPath(Profile), Live);
        return firmware = new BoardFirmware(Profile.Describe(), frontEnd, send);
    }
}
