namespace TaskQuant.Bench;

/// <summary>The errors of the frames scored so far, each weighted as the task weighs its targets.</summary>
/// <param name="Unquantized">The MSE of the estimator alone, on the same frames.</param>
/// <param name="Low">With <paramref name="High"/>, a 95% interval for the distortion.</param>
/// <param name="TargetMse">Each target's MSE, unweighted and in its own units squared.</param>
internal sealed record Score(
    double Mse, double Unquantized, double Distortion, double Low, double High,
    IReadOnlyList<double> TargetMse, IReadOnlyList<double> TargetUnquantized);
