namespace TaskQuant.Results;

/// <summary>Whether a run was accurate enough. The verdict is another question, which is about the board.</summary>
internal sealed record Gate(double FailAbove, bool Passed)
{
    /// <summary>A run with no score has not shown that it is within the limit, so it does not pass.</summary>
    public static Gate Of(double failAbove, double? mse) => new(failAbove, mse <= failAbove);

    public string Explain(double? mse) => mse is null
        ? $"No frame was scored, so the MSE cannot be held to the limit of {FailAbove} that --fail-above sets."
        : $"The MSE of {Figure.Of(mse)} is {(Passed ? "within" : "above")} the limit of {FailAbove} " +
            "that --fail-above sets.";
}
