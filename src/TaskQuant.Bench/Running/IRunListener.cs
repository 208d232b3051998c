namespace TaskQuant.Bench;

internal enum RunStage
{
    Designing,
    Calibrating,
    Streaming,
}

/// <summary>Follows a run. Calls come singly and in order, on the acquiring threads, so they must be quick.</summary>
internal interface IRunListener
{
    void Progress(RunStage stage, double share)
    {
    }

    /// <summary>The board is about to stream.</summary>
    void Started(RunSetup setup)
    {
    }

    /// <summary>The batch is reused after this call, and the tally already includes it.</summary>
    void Scored(Batch batch, Tally tally)
    {
    }
}
