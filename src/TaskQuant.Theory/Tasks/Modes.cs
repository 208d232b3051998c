namespace TaskQuant.Theory;

/// <summary>
/// The estimate's uncorrelated components, strongest first. Every design for a linear task starts here.
/// </summary>
/// <param name="Variances">λᵢ², the eigenvalues of ΓΣₓΓᵀ (with the targets' weights) that are not zero.</param>
/// <param name="Combiner">diag(1/λᵢ)·UᵀΓ, which takes the inputs to the components at unit variance.</param>
internal sealed record Modes(double[] Variances, Matrix Combiner)
{
    public int Rank => Variances.Length;

    public static Modes Of(LinearTask task)
    {
        Vector scales = task.TargetWeights.PointwiseSqrt();
        (double[] all, Matrix vectors) = task.EstimateCovariance.ScaleBoth(scales).Spectrum();
        double[] variances = [.. all.TakeWhile(variance => variance > 1e-12 * all[0])];
        Matrix components = vectors.TopRows(variances.Length).Times(task.Estimator.ScaleRows(scales));
        return new Modes(variances, components.ScaleRows(1 / Vector.Build.Dense(variances).PointwiseSqrt()));
    }
}
