namespace TaskQuant.Theory;

/// <summary>
/// How to draw a task's frames: for standard normal z and w, x − mean = Mixing·z + NoiseDeviation∘w and
/// s − mean = TargetMixing·z.
/// </summary>
internal sealed record GaussianModel(Matrix Mixing, Vector NoiseDeviation, Matrix TargetMixing)
{
    /// <summary>Draws the inputs first, then the targets as their estimate plus an independent error.</summary>
    public static GaussianModel Of(LinearTask task)
    {
        Matrix inputs = new Factor(task.InputCovariance).Root();
        Matrix error = new Factor(task.TargetCovariance - task.EstimateCovariance, task.Facts.TargetVariances).Root();
        return new GaussianModel(
            inputs.Append(Matrix.Build.Dense(task.Inputs, error.ColumnCount)),
            Vector.Build.Dense(task.Inputs),
            task.Estimator.Times(inputs).Append(error));
    }
}
