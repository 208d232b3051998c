namespace TaskQuant.Formats;

/// <summary>
/// Asks about a few rows at either end that stand apart from the rest and far outside its values, as a table of gains
/// does. Neither sign would do alone: a log has messages, and a signal has spikes.
/// </summary>
internal static class StrayRows
{
    private const int FewestOthers = 20, Most = 8;

    public static void RequireNone(IReadOnlyList<ColumnCells> columns, RowVerdicts verdicts)
    {
        int[] breaks = verdicts.AfterBreaks();
        int start = breaks.LastOrDefault(row => row <= Most);
        int end = breaks.FirstOrDefault(row => row >= verdicts.Rows - Most, verdicts.Rows);
        if (end - start < FewestOthers || end - start == verdicts.Rows)
            return;

        int[] Kept(int from, int to) => [.. Enumerable.Range(from, to - from).Where(row => !verdicts.Has(row))];
        int[] body = Kept(start, end);
        var ranges = columns.Select(column => (column, Values: body.Select(column.At).Where(double.IsFinite)))
            .Select(it => (it.column, Least: it.Values.DefaultIfEmpty().Min(), Most: it.Values.DefaultIfEmpty().Max()))
            .Where(range => range.Most > range.Least).ToArray();
        bool IsFar(int row) => ranges.Length < 2 * ranges.Count(range =>
            Math.Abs(range.column.At(row) - (range.Least + range.Most) / 2) > 1.5 * (range.Most - range.Least));
        int[][] ends = [Kept(0, start), Kept(end, verdicts.Rows)];
        int[] far = [.. ends.Select(rows => rows.FirstOrDefault(IsFar, -1))];
        string option = $"--rows {verdicts.LineOf(far[0] < 0 ? 0 : start)}.."
            + $"{verdicts.LineOf((far[1] < 0 ? verdicts.Rows : end) - 1)}";
        foreach ((int[] rows, int shown) in ends.Zip(far).Where(part => part.Second >= 0))
        {
            string cause = $"row {verdicts.LineOf(shown)} stands apart from the other rows and far outside their "
                + $"values, so it may not be data. Give {option}, or remove the lines between them if it is";
            Array.ForEach(rows, row => verdicts.Refuse(row, cause));
        }
    }
}
