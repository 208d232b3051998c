namespace TaskQuant.Protocol;

/// <summary>The reply to Grant, Status and Stop.</summary>
/// <param name="Frames">Frames converted since Start. In live mode, the next frame that will be sent.</param>
/// <param name="DamagedPackets">What the board has thrown away since Hello.</param>
/// <param name="SkippedFrames">Live frames since Start whose moment passed unsampled.</param>
internal readonly record struct BoardStatus(
    BoardState State, ushort Configuration, uint Frames, uint DamagedPackets, uint SkippedFrames)
{
    public const int Bytes = 1 + 2 + 4 + 4 + 4;

    public static BoardStatus Read(Packet reply) =>
        new((BoardState)reply.U8(), reply.U16(), reply.U32(), reply.U32(), reply.U32());

    public void Write(PacketWriter reply) =>
        reply.U8((byte)State).U16(Configuration).U32(Frames).U32(DamagedPackets).U32(SkippedFrames);
}
