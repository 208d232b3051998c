namespace TaskQuant.Bench;

/// <summary>Judges the board, not the design: did it do to these frames what a healthy one would?</summary>
internal enum Verdict
{
    None,
    Pass,
    Fail,
}

/// <summary>Whether the procedure ran to its end, which is another question than the verdict's.</summary>
internal enum Ending
{
    Finished,
    Interrupted,
    BoardFailed,
}

/// <param name="DamagedRequests">Packets that the board threw away since it was greeted.</param>
/// <param name="DamagedReplies">Packets that the host threw away in this run.</param>
/// <param name="SkippedFrames">Live frames whose moment passed before the host had room for them.</param>
internal sealed record LinkLosses(uint DamagedRequests, uint DamagedReplies, uint SkippedFrames);

/// <param name="Failure">What happened to the board, if the run ended on that.</param>
/// <param name="Score">Null in live mode, and if no frame was scored; so is <paramref name="Budget"/>.</param>
/// <param name="Findings">Sentences for a person; what failed the verdict comes before the rest.</param>
internal sealed record RunResult(
    RunSetup Setup, Ending Ending, string? Failure, Tally Tally, TimeSpan Elapsed, LinkLosses Losses,
    Score? Score, ErrorBudget? Budget, Verdict Verdict, IReadOnlyList<string> Findings)
{
    public double FramesPerSecond => Elapsed > TimeSpan.Zero ? Tally.Frames / Elapsed.TotalSeconds : 0;

    /// <summary>Each output's share of first and last codes, which is all that the host can see of clipping.</summary>
    public IReadOnlyList<Clipping> Clipping => Bench.Clipping.Of(Setup, Tally);
}
