namespace TaskQuant.Bench;

internal enum RunStage
{
    Designing,
    Calibrating,
    Streaming,
}

/// <summary>Follows a run. Calls come one at a time and in order, on the acquiring threads, so they must be quick.</summary>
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

/// <summary>Any number of listeners as one.</summary>
internal sealed class Listeners(params IRunListener[] all) : IRunListener
{
    public void Progress(RunStage stage, double share)
    {
        foreach (IRunListener listener in all)
            listener.Progress(stage, share);
    }

    public void Started(RunSetup setup)
    {
        foreach (IRunListener listener in all)
            listener.Started(setup);
    }

    public void Scored(Batch batch, Tally tally)
    {
        foreach (IRunListener listener in all)
            listener.Scored(batch, tally);
    }
}
