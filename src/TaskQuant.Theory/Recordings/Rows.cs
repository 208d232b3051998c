namespace TaskQuant.Theory;

/// <summary>Recorded frames: finite numbers in their own units, row after row.</summary>
public sealed record Rows(int Count, double[] Inputs, double[] Targets)
{
    /// <summary>Each row's number in the file that it came from, for messages.</summary>
    internal int[]? Numbers { get; init; }
}
