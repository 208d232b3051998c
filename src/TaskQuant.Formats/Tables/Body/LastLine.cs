namespace TaskQuant.Formats;

/// <summary>Tells whether a line with no end was cut short. Many programs end their last line with none.</summary>
internal static class LastLine
{
    public static bool IsCut(ReadRow row, ColumnOrder order, RowPatterns head)
    {
        int last = row.Cells.Count - 1;
        if (row.Cells.Count < order.Needed)
            return true;
        if (order.Usual(last) != CellKind.Number || row.Cells[last].IsEmpty)
            return false;
        if (row.Cells[last] is "-" or "+" or [.., >= '0' and <= '9', 'e' or 'E'] or [_, .., 'e' or 'E', '+' or '-'])
            return true;

        // A column that is always written to the same length shows a lost digit; any other, the loss of several.
        int column = order.ColumnOf(last);
        int[] lengths = [.. Enumerable.Range(0, head.Head.Count).Skip(head.Typical[0])
            .Where(other => head.Head[other].Line < row.Cells.Line && double.IsFinite(head.Value(other, column)))
            .Where(other => 2 * head.Numbers(other) > order.Numeric)
            .Select(other => Length(head.Head[other][column]))];
        return row.Kind(last) == CellKind.Number && lengths.Length > 2
            && lengths.Min() - Length(row.Cells[last]) >= (lengths.Min() == lengths.Max() ? 1 : 2);
    }

    // Digits after the decimal mark count for more than any number of digits without one.
    private static int Length(ReadOnlySpan<char> number)
    {
        const int AnyWholeNumber = 100;
        number = Units.NumberIn(number).TrimStart("+-");
        return number.LastIndexOfAny('.', ',') is >= 0 and int mark
            ? AnyWholeNumber + number.Length - mark
            : number.Length;
    }
}
