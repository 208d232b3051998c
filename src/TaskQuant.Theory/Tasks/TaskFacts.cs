namespace TaskQuant.Theory;

/// <summary>What every kind of task knows of itself. <see cref="EstimationTask"/> describes the members.</summary>
internal sealed record TaskFacts(
    string Name, Vector InputMean, Vector TargetMean, Matrix InputCovariance, Vector TargetVariances, bool Standardize)
{
    public double Mmse { get; init; }

    public Vector TargetWeights { get; } = TargetVariances.Map(v => Standardize && v > 0 ? 1 / v : 1);

    public IReadOnlyList<string> InputNames { get; init; } = Numbered("x", InputMean.Count);

    public IReadOnlyList<string> TargetNames { get; init; } = Numbered("s", TargetMean.Count);

    public IReadOnlyList<string> Notes { get; init; } = [];

    public TaskFacts Noting(IEnumerable<string> notes) => this with { Notes = [.. Notes, .. notes] };

    private static string[] Numbered(string prefix, int count) =>
        [.. Enumerable.Range(1, count).Select(number => prefix + number)];
}
