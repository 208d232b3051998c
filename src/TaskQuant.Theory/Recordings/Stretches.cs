namespace TaskQuant.Theory;

/// <summary>
/// Cross-validates a ridge estimator on consecutive stretches of the rows. Leaving out single rows would not do: a
/// row of a slow signal is all but given away by its neighbours.
/// </summary>
internal sealed class Stretches
{
    private const int Count = 5, LeastRowsKept = 1 << 16, RowsKeptForAnInput = 64;

    /// <summary>A second fit uses the processors that the first leaves idle. More would only cost memory.</summary>
    private const int FitsAtOnce = 2;

    private readonly int inputs;
    private readonly Vector weights, variances;
    private readonly (double Share, ColumnMoments Moments)[] parts;

    public Stretches(Table table, ColumnMoments moments, Vector weights)
    {
        (inputs, this.weights) = (table.Inputs, weights);
        variances = moments.Covariance.Diagonal().SubVector(0, inputs);
        int[] rows = table.Thinned(Math.Max(LeastRowsKept, RowsKeptForAnInput * inputs)).Kept;
        parts = [.. Enumerable.Range(0, Count)
            .Select(i => rows[(rows.Length * i / Count)..(rows.Length * (i + 1) / Count)])
            .Where(part => part.Length > 0)
            .Select(part => ((double)part.Length / rows.Length, ColumnMoments.Of(table with { Kept = part })))];
    }

    /// <summary>
    /// The MSE on each stretch of the estimator that the other stretches give, averaged over the rows.
    /// </summary>
    public double Error(double penalty)
    {
        double[] errors = new double[parts.Length];
        Parallel.For(0, FitsAtOnce, first =>
        {
            Matrix covariance = Matrices.Zeros(inputs, inputs);
            for (int stretch = first; stretch < parts.Length; stretch += FitsAtOnce)
                errors[stretch] = ErrorOn(stretch, penalty, covariance);
        });
        return errors.Sum();
    }

    /// <param name="covariance">Room for that of the other stretches' inputs.</param>
    private double ErrorOn(int stretch, double penalty, Matrix covariance)
    {
        (double own, ColumnMoments unseen) = parts[stretch];
        (double Share, ColumnMoments Moments)[] others =
            [.. parts.Where((_, i) => i != stretch).Select(part => (part.Share / (1 - own), part.Moments))];
        Vector mean = others.Select(part => part.Share * part.Moments.Mean).Aggregate((a, b) => a + b);
        Matrix cross = Matrices.Zeros(weights.Count, inputs);
        covariance.Clear();
        foreach ((double share, ColumnMoments moments) in others)
        {
            AddAbout(mean, moments, share, top: 0, covariance);
            AddAbout(mean, moments, share, top: inputs, cross);
        }

        covariance.SetDiagonal(covariance.Diagonal() + (penalty * variances));
        Matrix toError = new Factor(covariance).Divide(cross).Append(-Matrix.Build.DenseIdentity(weights.Count));
        Vector errors = toError.TimesCovariance(unseen.Covariance).RowProducts(toError)
            + (toError * (unseen.Mean - mean)).PointwisePower(2);
        return own * (errors.PointwiseMaximum(0) * weights);
    }

    /// <summary>Adds a share of a stretch's second moments about a centre: the block from one row down.</summary>
    private static void AddAbout(Vector centre, ColumnMoments moments, double share, int top, Matrix block)
    {
        double[] shift = (moments.Mean - centre).ToArray();
        (Memory<double>[] sums, Memory<double>[] own) = (Operand.Of(block).Lines, Operand.Of(moments.Covariance).Lines);
        for (int j = 0; j < sums.Length; j++)
        {
            Kernels.AddScaled(sums[j].Span, share, own[j].Span[top..]);
            Kernels.AddScaled(sums[j].Span, share * shift[j], shift.AsSpan(top));
        }
    }
}
