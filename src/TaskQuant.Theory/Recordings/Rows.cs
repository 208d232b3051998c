namespace TaskQuant.Theory;

/// <summary>Recorded frames: finite numbers in their own units, row after row.</summary>
public sealed record Rows(int Count, double[] Inputs, double[] Targets);
