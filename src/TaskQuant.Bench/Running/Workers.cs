namespace TaskQuant.Bench;

internal static class Workers
{
    /// <summary>Each gets a thread of its own: the work blocks, and would starve the pool.</summary>
    public static Task[] Start(int count, Action work) => [.. Enumerable.Range(0, count).Select(_ =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
}
