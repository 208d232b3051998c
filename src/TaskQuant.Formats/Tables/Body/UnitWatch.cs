using System.Text.RegularExpressions;

namespace TaskQuant.Formats;

/// <summary>Keeps the units that the header gave, and notices a later row or comment that gives others.</summary>
internal sealed partial class UnitWatch(TableLayout layout, ColumnOrder order, Parts parts)
{
    private readonly Dictionary<int, string> units = Given(layout);
    private readonly CellRow[] groups = [.. layout.Titles.Except([UnitsRow(layout)]).OfType<CellRow>()];
    private readonly HashSet<string> statements = [];

    public string? Of(int column) => units.GetValueOrDefault(column);

    /// <summary>Whether the row is one of units.</summary>
    /// <param name="underNames">Under a repeated header any text is, if the first header had units.</param>
    public bool Takes(ReadRow row, bool underNames)
    {
        int shift = row.Cells.Count == order.Core - layout.Named.Start.Value ? layout.Named.Start.Value : 0;
        (int Column, string Unit)[] given = [.. Enumerable.Range(0, row.Cells.Filled)
            .Where(cell => order.Usual(cell + shift) == CellKind.Number && row.Kind(cell) != CellKind.Gap)
            .Select(cell => (order.ColumnOf(cell + shift), row.Cells.Text(cell)))];
        bool IsUnit(string text) => Units.IsKnown(text) && text.Trim('-') != "";
        if (given.Length == 0 || groups.Any(row.Cells.SameAs) || given.Any(cell => CellReader.MayBeNumber(cell.Unit))
            || (!(underNames && units.Count > 0) && 2 * given.Count(cell => IsUnit(cell.Unit)) < given.Length)
            || (row.Cells.Count < order.Needed - shift && 2 * given.Length <= order.Numeric))
        {
            return false;
        }

        if (given.Where(cell => cell.Unit != Of(cell.Column)).ToArray() is [var (column, unit), ..])
        {
            string name = order.Headings[column] is "" ? $"column {column + 1}" : $"'{order.Headings[column]}'";
            string before = Of(column) is { } old ? $"in {Wording.Quote(old)}" : "has none";
            parts.UnitsChange(row.Cells.Line, $"row {row.Cells.Line} changes the units: {name} is in "
                + $"{Wording.Quote(unit)} from there, and {before} above");
        }

        foreach ((int at, string text) in given)
            units[at] = text;
        return true;
    }

    /// <summary>Hears a line of text, which may say "units: mV".</summary>
    public void Hear(CellRow row)
    {
        string line = string.Join(' ', Enumerable.Range(0, Math.Min(row.Filled, 64)).Select(row.Text));
        if (Statement().Match(line) is not { Success: true } match || statements.Contains(line)
            || !match.Groups[1].Value.Split(' ', ',', ';').Any(word => Units.IsKnown(word)))
        {
            return;
        }

        if (row.Line > layout.FirstRow)
        {
            parts.UnitsChange(row.Line, $"row {row.Line} ({row.Shown}) changes the units");
            statements.Clear();
        }

        statements.Add(line);
    }

    private static CellRow? UnitsRow(TableLayout layout)
    {
        static int Known(CellRow row) => Enumerable.Range(0, row.Filled).Count(cell => Units.IsKnown(row[cell]));
        return layout.Titles.Where(row => row != layout.Header)
            .Where(row => Headers.AreUnits(row) || (row.Line > layout.Header!.Line && row[0] is not ['#', ..]))
            .MaxBy(Known);
    }

    private static Dictionary<int, string> Given(TableLayout layout)
    {
        if (UnitsRow(layout) is not { } row)
            return [];
        int shift = row.Count == layout.Header!.Count ? layout.Named.Start.Value : 0;
        return Enumerable.Range(0, row.Filled).Where(cell => row.Text(cell) != "")
            .ToDictionary(cell => cell + shift, row.Text);
    }

    [GeneratedRegex(@"(?<![a-z])units?(?:_label)?\b[\s:=]+(.*)", RegexOptions.IgnoreCase)]
    private static partial Regex Statement();
}
