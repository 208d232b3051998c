using System.Text.RegularExpressions;

namespace TaskQuant.Formats;

/// <summary>
/// Finds rows of totals, means and the like. A label alone is weak evidence, since a sample may be called Max; so
/// the numbers are set beside those of the rows above.
/// </summary>
internal sealed partial class TotalRows
{
    private const int LongestFooter = 12;

    // The most that the odds may be of data matching by luck: with a label or under a total, and otherwise.
    private const double Expected = 0.2, Unexpected = 1e-4;

    private readonly Dictionary<int, string> labels = [];
    private readonly HashSet<string> seen = [];

    // A label on two rows running, such as N or Average, sorts the samples and sums up none.
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> categories =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Takes note of a row's first word, if no reading stands before it.</summary>
    /// <param name="labelCell">The cell that --classes names, where any word that comes twice is a label.</param>
    public void Hear(ReadRow row, int index, int labelCell)
    {
        int cell = 0;
        while (cell < row.Cells.Filled && row.Kind(cell) == CellKind.Gap)
            cell++;
        ReadOnlySpan<char> text = row.Cells[cell];
        if (row.Kind(cell) is not (CellKind.Word or CellKind.Quantity) || categories.Contains(text)
            || !(Sure().IsMatch(text) || Likely().IsMatch(text)))
        {
            return;
        }

        labels[index] = text.ToString();
        if (labels.GetValueOrDefault(index - 1) == labels[index] || (cell == labelCell && !seen.Add(labels[index])))
            categories.Add(text);
    }

    public void Judge(IReadOnlyList<ColumnCells> columns, RowVerdicts verdicts)
    {
        foreach (int row in labels.Keys.Where(row => categories.Contains(labels[row])).ToArray())
            labels.Remove(row);
        int footer = Math.Max(0, verdicts.Rows - LongestFooter);
        Dictionary<string, int> uses = labels.Values.CountBy(label => label).ToDictionary();
        RunningStatistics all = new(columns, verdicts, 0), group = all;
        bool IsTotal(int row) => verdicts.Dropped.GetValueOrDefault(row) == Drop.Total;

        // A subtotal with no label stands beside a blank line. The more rows are tried, the less luck is allowed.
        int[] tried = [.. verdicts.AfterBreaks().SelectMany(row => new[] { row - 1, row })
            .Union(Enumerable.Range(footer, verdicts.Rows - footer))];
        foreach (int row in labels.Keys.Union(tried).Order())
        {
            string? label = labels.GetValueOrDefault(row);
            bool expected = label is not null || IsTotal(row - 1);
            double luck = expected ? Expected : row >= footer ? Unexpected : Unexpected / tried.Length;
            bool named = label is not null && Sure().IsMatch(label) && 3 * uses[label] <= verdicts.Rows
                && (IsSum(label) || (uses[label] == 1 && (row >= footer || row == 0)));
            if (named || (label is not null && IsTotal(row - 1))
                || all.Luck(row, expected) < luck || group.Luck(row, expected) < luck)
            {
                verdicts.Drop(row, Drop.Total);
                for (int above = row - 1; labels.ContainsKey(above) && uses[labels[above]] == 1; above--)
                    verdicts.Drop(above, Drop.Total);
                group = new RunningStatistics(columns, verdicts, row + 1);
            }
        }
    }

    /// <summary>A few rows after the only totals may be more statistics, or late data.</summary>
    public static void RequireLast(IReadOnlyList<ColumnCells> columns, RowVerdicts verdicts)
    {
        int[] totals = [.. verdicts.Dropped.Where(row => row.Value == Drop.Total).Select(row => row.Key).Order()];
        if (totals is not [> 0 and int first, ..] || first < verdicts.Rows - LongestFooter)
            return;

        // Data may stand between subtotals, but not within a block of statistics.
        for (int row = (totals.Contains(first + 1) ? first : totals[^1]) + 1; row < verdicts.Rows; row++)
        {
            if (columns.Count(column => !double.IsNaN(column.At(row))) > 1)
            {
                verdicts.Refuse(row, $"row {verdicts.LineOf(row)} follows the totals in row {verdicts.LineOf(first)}, "
                    + $"so it may not be data. Give --rows {verdicts.LineOf(0)}..{verdicts.LineOf(first - 1)}");
            }
        }
    }

    private static bool IsSum(string label) => label.Contains("total", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(
        @"^(.*\b(sub)?totals?|(sub)?totals?\b.*|totale|sum|summe|gesamt|somme|suma|mean|average|avg|mittel(wert)?"
        + @"|moyenne|promedio|median|st(d|andard)?[ ._]*(dev(iation)?|abw(eichung)?|err(or)?)\.?[ps]?|std|variance"
        + @"|minimum|maximum)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Sure();

    [GeneratedRegex(
        @"^(min|max|s\.?d|sem?|var|rms|rsd|cv|n|count|range|media|σ|q[13]|(25|50|75)%|(mean|average|sum) .*)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Likely();
}
