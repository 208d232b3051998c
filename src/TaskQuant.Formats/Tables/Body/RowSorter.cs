using System.Text.RegularExpressions;

namespace TaskQuant.Formats;

/// <summary>Says what each row below the header is: data, a header again, a comment, or another table.</summary>
internal sealed partial class RowSorter(
    TableLayout layout, ColumnOrder order, UnitWatch units, Parts parts, char? delimiter)
{
    private const string Repeated = "of header again", Comment = "of comment", Text = "of text";

    // Where files were run together, the preamble comes again, with other values after the same words.
    private readonly HashSet<string> preambleWords = [.. layout.Rows.Head
        .TakeWhile(row => row.Line < (layout.Header?.Line ?? layout.FirstRow)).Select(row => row.Text(0))];

    // The rows of text since the last row of data that could be a table's names.
    private readonly List<CellRow> titles = [];
    private bool underNames;

    /// <summary>Why the row is not data, or null if it is data of this table or of another.</summary>
    public string? Sort(ReadRow row)
    {
        string? reason = IsPlainData(row) ? null : SortOdd(row);
        if (reason is null && row.Numbers > 0)
            Continue(row.Cells);
        underNames = reason == Repeated && underNames;
        return reason;
    }

    private bool IsPlainData(ReadRow row)
    {
        if (row.Cells.Has(Oddity.Remark) || (layout.Header is { } header && row.Cells.SameAs(header)))
            return false;
        if (row.Words == 0)
            return true;
        return row.Numbers >= order.Numeric && row.Cells.Count >= order.Needed && WordsOverNumbers(row) == 0
            && !IsComment(row) && !StartsAsHeader(row);
    }

    private string? SortOdd(ReadRow row)
    {
        CellRow cells = row.Cells;
        bool isComment = IsComment(row);
        bool namesAreComment = layout.Header?.Text(0) is ['#' or '%', ..];
        if (!cells.Has(Oddity.Remark) && (!isComment || namesAreComment) && TakesNames(row))
            return Repeated;
        if (!isComment && units.Takes(row, underNames))
        {
            underNames = false;
            return Repeated;
        }

        if (layout.Titles.Any(cells.SameAs))
            return Repeated;
        if (!isComment && !IsText(row))
            return null;

        units.Hear(cells);
        bool mayBeNames = isComment
            ? namesAreComment && row.Numbers == 0 && cells.Count == layout.Header!.Count && order.Core > 3
            : row.Kind(0) is CellKind.Word or CellKind.Gap && 2 * row.Words > cells.Filled && cells.Filled > 1
                && !preambleWords.Contains(cells.Text(0));
        if (mayBeNames && titles.Count < RowPatterns.Several
            && Enumerable.Range(0, cells.Filled).DistinctBy(cells.Text).Count() == cells.Filled)
        {
            titles.Add(cells.Copy());
        }

        return isComment ? Comment : Text;
    }

    private bool TakesNames(ReadRow row)
    {
        CellRow cells = row.Cells;
        if (layout.Header is null || Headers.In(cells, int.MaxValue, delimiter) is not { } names)
            return false;

        bool same = cells.SameAs(layout.Header);
        if (!same && !ResemblesHeader(row, [.. names.Where(name => name != "")]))
            return false;

        if (same)
            order.Reset();
        if (!same && !order.TryFollow(names, cells.Line))
        {
            parts.AnotherTable(cells.Line, $"row {cells.Line} ({cells.Shown}) changes the header", fits: true);
            return true;
        }

        parts.Resume(byHeader: true);
        titles.Clear();
        return underNames = true;
    }

    private bool ResemblesHeader(ReadRow row, string[] names)
    {
        CellRow cells = row.Cells;
        int known = names.Count(name => order.Knows(name) && !CellReader.MayBeNumber(name));
        bool seenAbove = layout.Titles.Any(cells.SameAs)
            || (preambleWords.Contains(cells.Text(0)) && !StartsAsHeader(row));
        bool onlyMentions = IsComment(row) && known < names.Length && cells.Count != layout.Header!.Count + 1;
        return !seenAbove && !onlyMentions
            && ((known > 1 && 2 * known >= names.Length) || (StartsAsHeader(row) && cells.Filled >= order.Needed));
    }

    // Names as wide as the row under them start a table. A message seldom is.
    private void Continue(CellRow row)
    {
        bool fits = row.Filled >= order.Needed && row.Filled <= order.Core;
        if (titles.Count > 0 && NamesOver(row) is { } names)
            parts.AnotherTable(names.Line, $"row {names.Line} ({names.Shown}) starts another table", fits);
        else if (fits)
            parts.Resume(byHeader: false);
        titles.Clear();
    }

    private CellRow? NamesOver(CellRow row) => titles.Find(names =>
        row.Filled - names.Filled + (names[0] is "#" or "%" ? 1 : 0) is var lacking
        && (lacking == 0 || lacking == layout.Named.Start.Value));

    private bool StartsAsHeader(ReadRow row) =>
        row.Kind(0) == CellKind.Word && layout.Header is { } header && row.Cells[0].SequenceEqual(header[0])
        && !IsComment(row) && !IsNamesake(row, header);

    // A sample or a label may be called as its column is.
    private bool IsNamesake(ReadRow row, CellRow header) =>
        order.Usual(0) == CellKind.Word && row.Numbers >= order.Numeric
        && !Enumerable.Range(0, header.Filled).Any(cell => CellReader.MayBeNumber(header.Text(cell)));

    // A sample may be called #12.
    private bool IsComment(ReadRow row) => row.Cells.Has(Oddity.Remark)
        || (row.Kind(0) == CellKind.Word && row.Cells[0] is ['#' or '%', ..] or ['/', '/', ..]
            && (layout.Kinds[0] != CellKind.Word || row.Numbers < order.Numeric));

    private bool IsText(ReadRow row)
    {
        // Numbers with another delimiter or decimal mark are data that cannot be read, and no message.
        if (row.Numbers == 0)
            return !IsAllNumerals(row.Cells);
        if (row.Kind(0) != CellKind.Word || IsAllNumerals(row.Cells))
            return false;
        if (order.Usual(0) == CellKind.Word)
            return row.Cells.Count < order.Needed && row.Cells.Count <= 2 && parts.ForeignFrom is null && titles is [];

        bool isProse = row.Words > 1 && row.Words >= row.Numbers
            && (delimiter == ' ' || row.Cells.Filled != order.Core);
        return order.Usual(0) != CellKind.Gap && (isProse || preambleWords.Contains(row.Cells.Text(0))
            || (row.Cells.Filled < order.Needed && 2 * row.Numbers <= order.Numeric));
    }

    private static bool IsAllNumerals(CellRow row) =>
        Enumerable.Range(0, row.Filled).All(cell => Numerals().IsMatch(row[cell]));

    private int WordsOverNumbers(ReadRow row)
    {
        int count = 0;
        for (int cell = 0; cell < row.Cells.Filled; cell++)
            count += row.Kind(cell) == CellKind.Word && order.Usual(cell) is CellKind.Number or CellKind.Stamp ? 1 : 0;
        return count;
    }

    [GeneratedRegex(@"^[-+]?[0-9][-+0-9eE.,;|\s]*$")]
    private static partial Regex Numerals();
}
