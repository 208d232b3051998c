namespace TaskQuant.Theory;

/// <summary>
/// Cross-validates a ridge estimator on consecutive stretches of the rows. Leaving out single rows would not do: a
/// row of a slow signal is all but given away by its neighbours.
/// </summary>
internal sealed class Stretches
{
    private const int Count = 5, LeastRowsKept = 1 << 16, RowsKeptForAnInput = 64;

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
        int targets = weights.Count, width = inputs + targets;
        Matrix trained = Matrix.Build.Dense(width, width), ofInputs = Matrix.Build.Dense(inputs, inputs);
        return Enumerable.Range(0, parts.Length).Sum(left =>
        {
            var others = parts.Where((_, i) => i != left).ToArray();
            double share = 1 - parts[left].Share;
            Vector mean = others.Select(part => part.Share / share * part.Moments.Mean).Aggregate((a, b) => a + b);
            trained.Clear();
            foreach ((double own, ColumnMoments moments) in others)
                AddAbout(mean, moments, own / share, trained);

            ofInputs.SetSubMatrix(0, 0, inputs, 0, 0, inputs, trained);
            ofInputs.SetDiagonal(ofInputs.Diagonal() + (penalty * variances));
            Matrix estimator = new Factor(ofInputs).Divide(trained.SubMatrix(inputs, targets, 0, inputs));
            Matrix toError = estimator.Append(-Matrix.Build.DenseIdentity(targets));
            Vector errors = toError.TimesCovariance(parts[left].Moments.Covariance).RowProducts(toError)
                + (toError * (parts[left].Moments.Mean - mean)).PointwisePower(2);
            return parts[left].Share * (errors.PointwiseMaximum(0) * weights);
        });
    }

    /// <summary>Adds a share of some rows' second moments about a centre.</summary>
    private static void AddAbout(Vector centre, ColumnMoments moments, double share, Matrix sum)
    {
        double[] shift = (moments.Mean - centre).ToArray();
        Kernels.AddScaled(sum.AsColumnMajorArray(), share, moments.Covariance.AsColumnMajorArray());
        foreach ((Memory<double> column, double along) in Operand.Of(sum).Lines.Zip(shift))
            Kernels.AddScaled(column.Span, share * along, shift);
    }
}
