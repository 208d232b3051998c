namespace TaskQuant.Theory;

/// <summary>What a method that trains needs beside the request.</summary>
internal sealed record Training
{
    public ulong Seed { get; init; } = 1;

    /// <summary>
    /// What a board's words and noise add to each input, as a share of its variance; null for exact ones.
    /// </summary>
    public Vector? InputNoise { get; init; }

    /// <summary>Hears of the share that is done, one call at a time.</summary>
    public Action<double>? Progress { get; init; }

    public CancellationToken Cancel { get; init; }
}
