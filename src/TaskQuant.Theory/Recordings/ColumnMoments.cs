namespace TaskQuant.Theory;

/// <summary>
/// A table's means, covariance and largest deviations from the mean. A constant column has exact zeros.
/// </summary>
internal sealed record ColumnMoments(Vector Mean, Matrix Covariance, Vector Peak)
{
    /// <summary>Values that differ by no more than this share of their size are the same value.</summary>
    public const double RoundOff = 1e-14;

    // Two passes, the first measured from the first row, so that a huge mean costs the spread no digits.
    public static ColumnMoments Of(Table table)
    {
        Vector first = Vector.Build.Dense(table.Width, column => table[0, column]);
        (double[] sums, double[] least, double[] most) = Extent(table, first);
        Vector shift = Vector.Build.Dense(sums) / table.Count, mean = first + shift;
        Vector varies = first.MapIndexed((i, size) => most[i] - least[i] > RoundOff * Math.Abs(size) ? 1.0 : 0);
        Matrix products = Matrices.Gram(table.Width, table.Blocks().Select(block => block.Columns(mean)));
        return new ColumnMoments(mean, products.ScaleBothInPlace(varies / Math.Sqrt(table.Count)),
            shift.MapIndexed((i, centre) => varies[i] * Math.Max(most[i] - centre, centre - least[i])));
    }

    private static (double[] Sums, double[] Least, double[] Most) Extent(Table table, Vector origin)
    {
        double[] sums = new double[table.Width], least = new double[table.Width], most = new double[table.Width];
        table.ByColumns((column, _, values) =>
        {
            (double from, double sum, double low, double high) =
                (origin[column], sums[column], least[column], most[column]);
            foreach (double value in values)
            {
                (sum, low, high) =
                    (sum + (value - from), double.MinNative(low, value - from), double.MaxNative(high, value - from));
            }

            (sums[column], least[column], most[column]) = (sum, low, high);
        });
        return (sums, least, most);
    }
}
