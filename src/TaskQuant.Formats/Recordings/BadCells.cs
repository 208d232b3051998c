namespace TaskQuant.Formats;

/// <summary>
/// The cells of the chosen columns that are neither finite numbers nor gaps. OVER is a value that we cannot read, and
/// dropping it unasked would bias the rest. They are all gathered first, so that one piece of advice does for all.
/// </summary>
internal sealed class BadCells(FileTable table, ColumnChoice choice)
{
    private const int MostMarks = 4;

    private readonly List<string> marks = [];
    private readonly HashSet<Column> columns = new(ReferenceEqualityComparer.Instance);
    private (int Row, Column Column)? first;
    private int rows;
    private bool nameable = true;

    public int LastRow { get; private set; } = -1;

    public void Add(int row, Column column)
    {
        first ??= (row, column);
        columns.Add(column);
        (rows, LastRow) = (rows + (row == LastRow ? 0 : 1), row);
        if (marks.Count > MostMarks)
            return;

        // A number in a stray unit is not kept as it was written, so --missing could not name it.
        string mark = column.WordAt(row) ?? $"{column.At(row)}";
        nameable &= column.WordAt(row) is null || (mark is not (ColumnCells.OtherText or WorkbookParts.NoResult)
            && Wording.Quote(mark) == $"'{mark}'" && !mark.Contains('\'') && !CellReader.MayBeNumber(mark));
        if (!marks.Contains(mark))
            marks.Add(mark);
    }

    public void RequireNumbers(Column column)
    {
        if (column.Numbers > 0)
            return;
        throw new InputException(column.Texts == 0
            ? $"In {table.Path}, column '{column.Name}' is empty. Choose another column."
            : Describe(table.Kept.First(row => column.WordAt(row) is not null), column)
                + (column.Doubt is null ? "Choose another column, or check --decimal. For labels, give --classes."
                    : "Or choose another column."));
    }

    public void RequireNone()
    {
        if (first is not var (row, column))
            return;

        string option = nameable && marks.Count <= MostMarks
            ? string.Join(' ', marks.Select(mark => $"--missing '{mark}'"))
            : "--skip-bad-rows";
        string advice = $"Mend it, or give {option} to drop {(rows == 1 ? "that row" : $"the {rows:N0} such rows")}.";
        Column[] sound = [.. choice.Inputs.Where(input => !columns.Contains(input))];
        if (10 * rows > table.Rows && sound.Length > 0 && !choice.Targets.Any(columns.Contains))
            advice += $" To keep them and lose the column, give {ColumnChoice.OptionFor(sound)}.";
        if (row == 0 && !table.IsOriented && column.WordAt(row) is not null)
            advice += $" If that row holds names, give --header-row {table.RowNumber(0)}.";
        throw new InputException(Describe(row, column) + advice);
    }

    private string Describe(int row, Column column) =>
        $"In {column.Place?.Invoke(row) ?? $"{table.Path}, row {table.RowNumber(row)}"}, column '{column.Name}' "
        + column.WordAt(row) switch
        {
            null => $"is infinite, or beyond ±{Require.Largest:0e0}. ",
            WorkbookParts.NoResult => $"holds formulas with no stored result. {WorkbookParts.Recalculate}. ",
            string word when word.AsSpan().ContainsAny('.', ',') && CellReader.MayBeNumber(word)
                && Units.NumberIn(word).Length == word.Length && column.Unit is null && column.Numbers > 0 =>
                $"holds {Wording.Quote(word)}, whose decimal mark is not that of the other cells. ",
            string word when CellReader.MayBeNumber(word) && column.Numbers > 0 =>
                $"holds {Wording.Quote(word)}, which is not written in the same unit or form as the other cells. ",
            string word => $"holds {Wording.Quote(word)}, which is not a number. ",
        };
}
