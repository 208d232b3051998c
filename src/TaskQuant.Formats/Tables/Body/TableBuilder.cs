namespace TaskQuant.Formats;

/// <summary>Makes a table of a text file or a sheet. Each row is stored, or counted with a reason.</summary>
internal sealed class TableBuilder
{
    private readonly string path;
    private readonly TableLayout layout;
    private readonly RowRange range;
    private readonly ReadRow read;
    private readonly Ledger skipped = new();
    private readonly Parts parts = new();
    private readonly UnitWatch units;
    private readonly RowSorter sorter;
    private readonly TableBody body;
    private int passed;

    private TableBuilder(string path, TableLayout layout, CellReader cells, TaskOptions options, char? delimiter)
    {
        (this.path, this.layout, range, read) = (path, layout, RowRange.Of(options), new ReadRow(cells));
        var order = new ColumnOrder(layout);
        units = new UnitWatch(layout, order, parts);
        sorter = new RowSorter(layout, order, units, parts, delimiter);
        body = new TableBody(path, layout, order, options, delimiter);
    }

    /// <param name="rows">All the file's rows, blank ones too. They are gone through several times.</param>
    /// <param name="delimiter">Null for a sheet.</param>
    public static FileTable Build(
        string path, IEnumerable<CellRow> rows, CellReader cells, TaskOptions options, char? delimiter)
    {
        // If --rows lies in a later table, that one's own header is found and the file is read again.
        const int MostStarts = 4;
        RowRange range = RowRange.Of(options);
        for (int from = options.HeaderRow ?? 0, starts = 1; ; starts++)
        {
            int start = from;
            List<CellRow> head = CellRow.Head(rows.SkipWhile(row => row.Line < start)
                .TakeWhile(row => row.Line <= Math.Max(range.Last, start)));
            TableLayout layout = TableLayout.Find(path, head, cells, options, delimiter)
                ?? throw (options.Rows is not null ? range.Empty(path, rows.Count()) : new InputException(
                    $"{path} has no rows of numbers. "
                    + "If it should, say how it is written with --delimiter and --decimal."));
            var builder = new TableBuilder(path, layout, cells, options, delimiter);
            if (builder.AddAll(rows, mayRestart: options.HeaderRow is null) is not int later)
                return builder.ToTable();
            from = later > from && starts < MostStarts ? later : throw range.Empty(path, rows.Count());
        }
    }

    /// <summary>Returns the row to start again from, if the rows that are asked for are not this table's.</summary>
    private int? AddAll(IEnumerable<CellRow> rows, bool mayRestart)
    {
        foreach (CellRow row in ReadAhead.Of(rows))
        {
            if (Sort(row) is { } reason)
            {
                skipped.Add(reason, row.Line);
                continue;
            }

            if (body.Rows == 0 && range.First > layout.FirstRow && parts.ForeignFrom is int start)
            {
                if (mayRestart)
                    return start;
                parts.Resume(byHeader: true);
            }

            parts.Count(row.Line);
            if (parts.ForeignFrom is null)
                body.Add(read);
            else
                skipped.Add("of another table", row.Line);
        }

        return mayRestart && range.First > layout.FirstRow && body.IsAllNarrow ? range.First : null;
    }

    private string? Sort(CellRow row)
    {
        if (row.Filled == 0)
            return Ledger.Blank;
        if (row.Line < layout.FirstRow)
        {
            units.Hear(row);
            return layout.Titles.Any(titles => titles.Line == row.Line) ? Ledger.Header : "above the data";
        }

        if (row.Line > range.Last)
            return RowRange.Outside;
        read.Read(row);
        string? reason = sorter.Sort(read);
        if (reason is not null || row.Line >= range.First)
            return reason;
        passed++;
        return RowRange.Outside;
    }

    private FileTable ToTable()
    {
        parts.RequireOne(path);
        if (body.Rows == 0)
        {
            throw range.First > 1 ? range.Empty(path, skipped.Total) : new InputException(
                $"{path} has no rows of numbers under its header. Say where that is with --header-row.");
        }

        return body.ToTable(units) with
        {
            Form = [layout.Description],
            Skipped = skipped,
            IsOriented = layout.Header is not null,
            Start = (layout.FirstRow, passed),
        };
    }
}
