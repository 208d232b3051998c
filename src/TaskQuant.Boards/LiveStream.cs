using System.Diagnostics;
using TaskQuant.Protocol;

namespace TaskQuant.Boards;

/// <summary>Takes blocks from a board that converts its own input, granting it a few at a time.</summary>
internal sealed class LiveStream(Connection connection, BlockPlan plan)
{
    private const int BlocksGranted = 4;

    private readonly ushort[] _codes = new ushort[plan.Frames * plan.Outputs];
    private readonly TimeSpan _patience = Connection.Patience + plan.BoardTime + connection.LineTime(plan.LineBytes);

    public int BlockFrames => plan.Frames;

    /// <summary>Every frame before this one has either been handed out or is lost.</summary>
    public long NextFrame { get; private set; }

    /// <summary>The next block's codes, which end at <see cref="NextFrame"/>; none once it reaches the end.</summary>
    public ReadOnlySpan<ushort> Read(long endFrame, CancellationToken cancel)
    {
        bool grant = true;
        for (long began = Stopwatch.GetTimestamp(); NextFrame < endFrame && !cancel.IsCancellationRequested;)
        {
            if (Stopwatch.GetElapsedTime(began) > Connection.Silence + _patience)
                throw connection.Silent();
            if (grant)
            {
                long limit = Math.Min(endFrame, NextFrame + (BlocksGranted * plan.Frames));
                connection.Begin(MessageType.Grant).U16(plan.Configuration).U32((uint)limit);
                connection.Send();
            }

            grant = !connection.TryReceive(Connection.Patience, out Packet packet);
            if (packet.Type == MessageType.Refusal)
                throw connection.Refused(packet);
            if (packet.Type == MessageType.Grant.Reply() && packet.Body.Length >= BoardStatus.Bytes)
                grant = SkipTo(BoardStatus.Read(packet).Frames, endFrame) > 0;
            if (packet.Type == MessageType.LiveCodes && plan.TryOpen(ref packet, out uint first, out int frames)
                && SkipTo(first, endFrame - frames) >= 0 && plan.TryUnpack(packet, _codes.AsSpan(0, frames * plan.Outputs)))
            {
                NextFrame += frames;
                return _codes.AsSpan(0, frames * plan.Outputs);
            }
        }

        return [];
    }

    // Frame numbers wrap at 32 bits on the wire.
    private int SkipTo(uint frame, long most)
    {
        int gap = (int)(frame - (uint)NextFrame);
        NextFrame = Math.Max(NextFrame, Math.Min(most, NextFrame + gap));
        return gap;
    }
}
