using TaskQuant.Bench;
using TaskQuant.Boards;

namespace TaskQuant.Hil;

/// <summary>What one reading of the settings asks the service to do.</summary>
internal sealed record Assignment(Settings Settings, Job Job, BoardAddress Address)
{
    /// <summary>Checks all that can be checked without a board.</summary>
    public static Assignment Of(Settings settings)
    {
        Job job = settings.Job(settings.LoadTask().Task);
        return new Assignment(settings, job, settings.Address(() => job.Task));
    }
}
