namespace TaskQuant.Formats;

/// <summary>Where a table's data starts, and what its columns are called.</summary>
/// <param name="Kinds">What each column holds in a typical row.</param>
/// <param name="Header">The row of names, if there is one.</param>
internal sealed record TableLayout(IReadOnlyList<string> Headings, CellKind[] Kinds, CellRow? Header, int FirstRow)
{
    private const int LongestLookalike = 20;
    private const int TallestHeader = 5;

    // A spreadsheet can end each row in thousands of separators. A few are kept, for a column that fills late.
    private const int SpareColumns = 16;

    public string Description =>
        $"{(Header is null ? "no header" : $"names in row {Header.Line}")}, data from row {FirstRow}";

    // The commonest pattern of numbers and text marks the data. The header is the block of rows above it that have
    // text over its numbers, and all else above is preamble.
    public static TableLayout Find(string path, List<CellRow> head, CellReader cells, int? headerRow, char? delimiter)
    {
        if (headerRow < 0 || (headerRow > 0 && head.FirstOrDefault()?.Line != headerRow))
        {
            throw new InputException(
                $"{path} has no names in row {headerRow}. Give --header-row their row from 1, or 0 for none.");
        }
        Limits.CheckTable(path, 0, head.Select(row => row.Count).DefaultIfEmpty().Max());

        var rows = new RowPatterns(head, cells, skip: headerRow > 0 ? 1 : 0);
        if (rows.Typical.Count == 0)
        {
            throw new InputException(
                $"{path} has no rows of numbers. If it should, say how it is written with --delimiter and --decimal.");
        }

        (int? header, int first) = headerRow > 0 ? (0, rows.StartOfData(rows.Typical[0], earliest: 1))
            : headerRow == 0 ? (null, rows.StartOfData(rows.Typical[0], earliest: 0))
            : FindHeader(head, rows);
        CellRow typical = head[rows.Typical[0]];
        string[]? names = header is { } at ? Headers.Over(typical, head[at], delimiter) : null;
        int width = Math.Max(names?.Length ?? 0, rows.Typical.Max(row => head[row].Count));
        width = Math.Min(width, head.Max(row => row.Filled) + SpareColumns);
        return new TableLayout(
            [.. Enumerable.Range(0, width).Select(i => names?.ElementAtOrDefault(i) ?? "")],
            [.. Enumerable.Range(0, width).Select(rows.Pattern.ElementAtOrDefault)],
            names is null ? null : head[header!.Value],
            head[first].Line);
    }

    /// <summary>Whether a row among the data is a comment, a footer or the header over again.</summary>
    public bool IsRemark(CellRow row, ReadOnlySpan<CellKind> kinds)
    {
        if (kinds[0] == CellKind.Word && Kinds[0] != CellKind.Word && row[0][0] is '#' or '%')
            return true;
        return !kinds.Contains(CellKind.Number) && kinds.Contains(CellKind.Word);
    }

    private static (int? Header, int First) FindHeader(List<CellRow> head, RowPatterns rows)
    {
        int first = rows.StartOfData(FirstPastLookalikes(rows), earliest: 0);
        int[] titles = [.. Enumerable.Range(0, first).Reverse().Take(TallestHeader).TakeWhile(rows.IsTitles)];
        if (titles.Length > 0)
            return (titles.MaxBy(row => Headers.Merit(head[row])), first);

        // Names may be mostly numbers, as in 850,852,854,fat.
        if (first > 0 && head[first - 1].Filled == rows.Filled)
            return (first - 1, first);
        return rows.CountsColumns(first) ? (first, first + 1) : (null, first);
    }

    // A few rows of a preamble, like "Gain,1,2", may look like data whose first column is text.
    private static int FirstPastLookalikes(RowPatterns rows)
    {
        int first = rows.Typical[0];
        int reach = rows.Typical[Math.Min(LongestLookalike, (rows.Typical.Count - 1) / 2)];
        int titles = Enumerable.Range(first, reach - first).LastOrDefault(rows.IsNewNames, -1);
        return titles >= 0 && rows.Pattern[0] == CellKind.Word ? rows.Typical.First(row => row > titles) : first;
    }
}
