using System.Text.RegularExpressions;

namespace TaskQuant.Formats;

/// <summary>
/// Finds rows of totals, means and the like. A label alone is weak evidence, since a sample may be called Max; so
/// the numbers are set beside those of the rows above.
/// </summary>
internal sealed partial class TotalRows
{
    private const int LongestFooter = 12;

    // The most that the odds may be of a row of data matching by luck.
    private const double WithLabel = 0.2, WithoutLabel = 1e-4;

    private readonly Dictionary<int, string> labels = [];
    private readonly HashSet<string> spellings = [];

    /// <summary>Takes note of a row's first word, if no reading stands before it.</summary>
    public void Hear(ReadRow row, int index)
    {
        int cell = 0;
        while (cell < row.Cells.Filled && row.Kind(cell) == CellKind.Gap)
            cell++;
        if (row.Kind(cell) != CellKind.Word || !(Sure().IsMatch(row.Cells[cell]) || Likely().IsMatch(row.Cells[cell])))
            return;
        var known = spellings.GetAlternateLookup<ReadOnlySpan<char>>();
        known.Add(row.Cells[cell]);
        labels[index] = known.TryGetValue(row.Cells[cell], out string? label) ? label : "";
    }

    public void Judge(IReadOnlyList<ColumnCells> columns, RowVerdicts verdicts)
    {
        int footer = Math.Max(0, verdicts.Rows - LongestFooter);
        Dictionary<string, int> uses = labels.Values.CountBy(label => label).ToDictionary();
        RunningStatistics all = new(columns, verdicts, 0), group = all;
        bool IsTotal(int row) => verdicts.Dropped.GetValueOrDefault(row) == Drop.Total;
        int? last = null;
        foreach (int row in labels.Keys.Union(Enumerable.Range(footer, verdicts.Rows - footer)).Order())
        {
            string? label = labels.GetValueOrDefault(row);
            double luck = label is null ? WithoutLabel : WithLabel;
            bool sure = label is not null && Sure().IsMatch(label);
            if ((sure && uses[label!] == 1 && (row >= footer || row == 0)) || (label is not null && IsTotal(row - 1))
                || (sure && label!.Contains("total", StringComparison.OrdinalIgnoreCase) && 3 * labels.Count < footer)
                || all.Luck(row, label is not null) < luck || group.Luck(row, label is not null) < luck)
            {
                verdicts.Drop(row, Drop.Total);
                for (int above = row - 1; labels.ContainsKey(above) && uses[labels[above]] == 1; above--)
                    verdicts.Drop(above, Drop.Total);
                (group, last) = (new RunningStatistics(columns, verdicts, row + 1), row);
            }
        }

        // A few rows after the only total may be more statistics, or late data.
        int first = verdicts.Dropped.Keys.Where(IsTotal).DefaultIfEmpty().Min();
        for (int row = last + 1 ?? verdicts.Rows; first >= footer && first > 0 && row < verdicts.Rows; row++)
        {
            if (columns.Count(column => !double.IsNaN(column.At(row))) > 1)
            {
                verdicts.Refuse(row, $"row {verdicts.LineOf(row)} follows the totals in row {verdicts.LineOf(first)}, "
                    + $"so it may not be data. Give --rows {verdicts.LineOf(0)}..{verdicts.LineOf(first - 1)}");
            }
        }
    }

    [GeneratedRegex(
        @"^(.*\b(sub)?totals?|(sub)?totals?\b.*|totale|sum|summe|gesamt|somme|suma|mean|average|avg|mittel(wert)?"
        + @"|moyenne|promedio|median|st(d|andard)?[ ._]*(dev(iation)?|abw(eichung)?|err(or)?)\.?[ps]?|std|variance"
        + @"|minimum|maximum)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Sure();

    [GeneratedRegex(
        @"^(min|max|s\.?d|sem?|var|rms|rsd|cv|n|count|range|media|σ|q[13]|[0-9]+%|(mean|average|sum) .*)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Likely();
}
