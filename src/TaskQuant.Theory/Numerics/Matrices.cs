using MathNet.Numerics.LinearAlgebra;

namespace TaskQuant.Theory;

/// <summary>What MathNet's matrices lack.</summary>
internal static class Matrices
{
    /// <summary>left·right, several times faster than MathNet's managed product, and on one thread.</summary>
    public static Matrix Times(this Matrix left, Matrix right) =>
        Matrix.Build.DenseOfColumnArrays(Kernels.Combine(right.Transpose(), left.ToColumnArrays()));

    /// <summary>left·rightᵀ.</summary>
    public static Matrix TimesTransposed(this Matrix left, Matrix right) =>
        Matrix.Build.DenseOfColumnArrays(Kernels.Combine(right, left.ToColumnArrays()));

    /// <summary>
    /// weights·Σ. Where Σ is ill conditioned the weights are huge and the sums cancel: at 10¹² plain arithmetic would
    /// leave four digits, and a distortion is a far smaller share of the variance than that.
    /// </summary>
    public static Matrix TimesCovariance(this Matrix weights, Matrix covariance)
    {
        double[][] rows = covariance.ToColumnArrays();
        return Matrix.Build.DenseOfRowArrays(weights.ToRowArrays().Select(row => Kernels.CombinePrecisely(row, rows)));
    }

    /// <summary>diag(scales)·Σ·diag(scales).</summary>
    public static Matrix ScaleBoth(this Matrix covariance, Vector scales) =>
        Matrix.Build.Dense(scales.Count, scales.Count, (i, j) => scales[i] * covariance.At(i, j) * scales[j]);

    /// <summary>1/deviation for each variable of a covariance, and 0 for a constant.</summary>
    public static Vector InverseDeviations(this Matrix covariance) =>
        covariance.Diagonal().Map(variance => variance > 0 ? 1 / Math.Sqrt(variance) : 0);

    public static Matrix ScaleRows(this Matrix matrix, Vector scales) =>
        Matrix.Build.Dense(matrix.RowCount, matrix.ColumnCount, (i, j) => scales[i] * matrix.At(i, j));

    public static Matrix PlusDiagonal(this Matrix matrix, Vector diagonal)
    {
        Matrix sum = Matrix.Build.DenseOfMatrix(matrix);
        sum.SetDiagonal(matrix.Diagonal() + diagonal);
        return sum;
    }

    public static Matrix TopRows(this Matrix matrix, int count) => matrix.SubMatrix(0, count, 0, matrix.ColumnCount);

    /// <summary>The eigenvalues of a covariance, largest first, and its eigenvectors as rows.</summary>
    public static (double[] Values, Matrix Vectors) Spectrum(this Matrix covariance)
    {
        double scale = Math.Max(covariance.Trace(), 1e-300);
        var evd = ((covariance + covariance.Transpose()) / (2 * scale)).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, covariance.RowCount).Reverse()];

        // An eigenvector's sign is arbitrary: fix it, so that a design does not flip with the last digit of its task.
        IEnumerable<Vector> vectors = order.Select(evd.EigenVectors.Column)
            .Select(vector => vector.First(entry => Math.Abs(entry) > 1e-6) < 0 ? -vector : vector);
        return ([.. order.Select(i => Math.Max(0, evd.EigenValues[i].Real * scale))],
            Matrix.Build.DenseOfRowVectors(vectors));
    }
}
