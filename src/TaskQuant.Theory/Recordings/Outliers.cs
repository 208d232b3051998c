using System.Runtime.CompilerServices;

namespace TaskQuant.Theory;

/// <summary>
/// Finds the rare, wild value that would set a column's variance by itself. The yardstick is the spread of the column's
/// central 98%, so a heavy tail is not wild; nor is anything frequent, such as the pulses of a sparse signal.
/// </summary>
internal static class Outliers
{
    /// <summary>The table without its wild rows, and a note if there were any.</summary>
    public static (Table Kept, string[] Notes) Remove(Table table, IReadOnlyList<string> names)
    {
        double[][] sample = table.Thinned(2048).Columns(Vector.Build.Dense(table.Width));
        (double Middle, double Reach)[] usual = [.. sample.Select(Usual)];
        List<int>[] beyond = Beyond(table, usual);
        (int Row, int Column)[] wild = [.. Enumerable.Range(0, table.Width)
            .Where(column => beyond[column].Count <= (usual[column].Reach > 0 ? Math.Max(3, table.Count / 1000) : 1))
            .SelectMany(column => beyond[column].Select(row => (row, column))).Order()];
        HashSet<int> rows = [.. wild.Select(cell => cell.Row)];
        if (rows.Count == 0 || rows.Count > Math.Max(1, table.Count / 10))
            return (table, []);

        string[] cells = [.. wild.Select(cell =>
            $"{names[cell.Column]} = {table[cell.Row, cell.Column]:G6} in row " +
            (table.Rows.Numbers?[cell.Row] ?? cell.Row + 1))];
        return (table with { Kept = [.. table.Kept.Where((_, row) => !rows.Contains(row))] },
            [$"Rows with a wild outlier were left out of the design: {TaskNotes.List(cells)}. " +
                "If such a value means \"no reading\", name it with --missing."]);
    }

    // Four spreads are 19 deviations of a Gaussian. A handful of rows says little about a spread.
    private static (double Middle, double Reach) Usual(double[] values)
    {
        Array.Sort(values);
        int trimmed = Math.Max(values.Length < 50 ? 1 : 3, values.Length / 100);
        double spread = values[^(trimmed + 1)] - values[trimmed];
        return (values[values.Length / 2], spread * (values.Length < 20 ? 100 : 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int>[] Beyond(Table table, (double Middle, double Reach)[] usual)
    {
        List<int>[] rows = [.. usual.Select(_ => new List<int>())];
        for (int row = 0; row < table.Count; row++)
        {
            for (int column = 0; column < usual.Length; column++)
            {
                (double middle, double reach) = usual[column];
                if (Math.Abs(table[row, column] - middle) > reach + ColumnMoments.RoundOff * Math.Abs(middle))
                    rows[column].Add(row);
            }
        }

        return rows;
    }
}
