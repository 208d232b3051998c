namespace TaskQuant.Formats;

/// <summary>Each column's statistics from a row on. They are only worked out as far as they are asked for.</summary>
internal sealed class RunningStatistics(IReadOnlyList<ColumnCells> columns, RowVerdicts verdicts, int from)
{
    private const int FewestRows = 3;

    // One row may sum some columns and average others: the first two statistics.
    private const int Mixable = 2;

    // A sum that lies beyond its column's values is no reading of that column.
    private const double LuckOfAnOutlier = 0.01;

    private readonly Dictionary<int, Sums> sums = [];

    /// <summary>The odds that a row of data would match one statistic of the rows above it, as this row does.</summary>
    /// <param name="extremes">Whether the least and the greatest count. In a trend they are just the last row.</param>
    public double Luck(int row, bool extremes)
    {
        double[] luck = [1, 1, 1, 1, extremes ? 1 : double.NaN, extremes ? 1 : double.NaN, 1];
        double mixed = 1;
        for (int i = 0; i < columns.Count && !luck.Append(mixed).All(double.IsNaN); i++)
        {
            double value = columns[i].At(row);
            if (!double.IsFinite(value) || Above(row, i) is not { Count: >= FewestRows, Squares: > 0 } above)
                continue;

            double deviation = Math.Sqrt(above.Squares / (above.Count - 1)), rounding = Rounding(value);
            double[] statistics = [above.Mean * above.Count, above.Mean, deviation,
                Math.Sqrt(above.Squares / above.Count), above.Least, above.Greatest,
                above.Greatest == above.Count - 1 ? double.NaN : above.Count]; // An index counts the rows above too.
            bool beyond = 10 * rounding < Math.Abs(value)
                && (value < above.Least - deviation || value > above.Greatest + deviation);

            // The cells were rounded too, perhaps after the statistic was taken.
            double either = double.NaN;
            for (int k = 0; k < luck.Length; k++)
            {
                double room = rounding * (k == 0 && rounding < 0.5 ? 1 + Math.Sqrt(above.Count) : 1.2);
                double odds = Math.Min(beyond ? LuckOfAnOutlier : 1, 3 * room / deviation);
                bool matches = Math.Abs(value - statistics[k]) <= room;
                luck[k] *= matches ? odds : double.NaN;
                either = matches && k < Mixable ? Math.Min(1, Mixable * odds) : either;
            }

            mixed *= either;
        }

        return luck.Append(mixed).Where(odds => !double.IsNaN(odds)).DefaultIfEmpty(1).Min();
    }

    // Half a unit of the last decimal.
    private static double Rounding(double value)
    {
        const int MostDecimals = 9;
        int decimals = 0;
        while (decimals < MostDecimals && Math.Round(value, decimals) != value)
            decimals++;
        return decimals < MostDecimals ? 0.5 * Math.Pow(10, -decimals) : 1e-5 * Math.Abs(value);
    }

    private Sums Above(int row, int column)
    {
        if (!sums.TryGetValue(column, out Sums? above))
            sums[column] = above = new Sums { Next = from };
        for (; above.Next < row; above.Next++)
        {
            double value = columns[column].At(above.Next), step = value - above.Mean;
            if (!double.IsFinite(value) || verdicts.Has(above.Next))
                continue;
            above.Mean += step / ++above.Count;
            above.Squares += step * (value - above.Mean);
            (above.Least, above.Greatest) = (Math.Min(above.Least, value), Math.Max(above.Greatest, value));
        }

        return above;
    }

    private sealed class Sums
    {
        public int Next, Count;
        public double Mean, Squares, Least = double.MaxValue, Greatest = double.MinValue;
    }
}
