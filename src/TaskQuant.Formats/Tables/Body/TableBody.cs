namespace TaskQuant.Formats;

/// <summary>Stores the rows of data. Only once it has them all can it say which are totals, or out of line.</summary>
internal sealed class TableBody(
    string path, TableLayout layout, ColumnOrder order, TaskOptions options, char? delimiter)
{
    // Absent cells take memory too, so a short file under a vast header must not become a vast table.
    private const int SmallTable = 1 << 21, Sparsest = 32;

    private readonly List<ColumnCells> columns = [];
    private readonly HashSet<int> sometimesAbsent = [];
    private readonly List<int> lines = [], damaged = [];
    private readonly List<string> notes = [];
    private readonly RowWidths widths = new(order, options, delimiter);
    private readonly TotalRows totals = new();
    private readonly int labelColumn = LabelColumn(layout, options);
    private int? cut, afterZeros;
    private long filledCells;

    public int Rows => lines.Count;

    public bool IsAllNarrow => Rows > 0 && widths.Narrow == Rows;

    public void Add(ReadRow row)
    {
        MakeRoom(row.Cells);
        int passed = widths.Measure(row, Rows);
        int[] cellOf = order.CellOf;
        for (int i = 0; i < cellOf.Length; i++)
        {
            if (cellOf[i] < 0)
                sometimesAbsent.Add(i);
            row.CopyTo(columns[i], cellOf[i] < 0 ? int.MaxValue : cellOf[i] + passed, asLabel: i == labelColumn);
        }

        totals.Hear(row, Rows, labelCell: labelColumn < 0 ? -1 : cellOf[labelColumn]);
        if (row.Cells.Has(Oddity.HoldsZeroBytes))
            damaged.Add(Rows);
        if (row.Cells.Has(Oddity.AfterZeroBytes))
            afterZeros ??= row.Cells.Line;
        if (row.Cells.Has(Oddity.NoLineEnd) && LastLine.IsCut(row, order, layout.Rows))
            cut = Rows;
        lines.Add(row.Cells.Line);
    }

    public FileTable ToTable(UnitWatch units)
    {
        var verdicts = new RowVerdicts(path, lines, options.SkipBadRows);
        var roles = new ColumnRoles(layout, verdicts);
        if (cut is int last)
            verdicts.Drop(last, Drop.CutShort);
        foreach (int row in damaged)
        {
            verdicts.Refuse(row, $"row {lines[row]} is broken by zero bytes, as a loss of power leaves them. "
                + "Give --skip-bad-rows to drop such rows");
        }

        for (int i = 0; i < columns.Count; i++)
            columns[i].SettleUnits(Units.InName(order.Headings[i]) ?? units.Of(i)?.Trim('(', ')', '[', ']'));
        totals.Judge(columns, verdicts);
        if (options.Targets is not null) // A model's matrix may well have a row that is the sum of others.
        {
            TotalRows.RequireLast(columns, verdicts);
            StrayRows.RequireNone(columns, verdicts);
        }

        string? doubt = labelColumn == 0 ? null : roles.DropLabelled(columns[0], options.SkipBadRows);
        if (widths.Judge(verdicts) is { } unnamed)
            notes.Add(unnamed);

        List<Column> described = [.. columns.Select((cells, i) => roles.Describe(i, order.Headings[i], cells))
            .Select((column, i) => column with
            {
                Unit = columns[i].Unit ?? units.Of(i),
                Doubt = sometimesAbsent.Contains(i) && column.Numbers > 0
                    ? $"is in only a part of the file, since row {order.ChangedAt} changes the header. "
                        + "Choose a part with --rows"
                    : column.Doubt,
            })];

        // Trailing separators make columns with neither name nor contents.
        while (described is [_, .., { Heading: "", Numbers: 0, Texts: 0 }])
            described.RemoveAt(described.Count - 1);
        Column[] named = Column.NamedApart([.. roles.WithoutNotes(described)]);
        return new FileTable(path, named, Rows, row => lines[row])
        {
            Dropped = verdicts.Dropped,
            Doubt = doubt,
            Notes = [.. notes, .. NotesOn(named)],
        };
    }

    // Positions run on through joined files, so there only a name tells.
    private static int LabelColumn(TableLayout layout, TaskOptions options)
    {
        string? name = options.Classes?.Trim();
        int Find(StringComparison how) => Array.FindIndex(layout.Headings, heading => heading.Equals(name, how));
        int[] found = [Find(StringComparison.Ordinal), Find(StringComparison.OrdinalIgnoreCase),
            options.Join.Length == 0 && int.TryParse(name?.Replace("column", ""), out int at) ? at - 1 : -1];
        return found.FirstOrDefault(column => column >= 0 && column < layout.Headings.Length, -1);
    }

    private IEnumerable<string> NotesOn(Column[] named)
    {
        string[] read = [.. named.Zip(columns, (column, cells) =>
            !column.IsNumeric || column.Excuse is not null ? null
            : cells.Unit == Units.OfTruth ? $"{column.Name} with true as 1 and false as 0"
            : cells.Negated ? $"{column.Name} with numbers in brackets as negative"
            : cells.Scaled ? $"{column.Name} with its SI prefixes multiplied out"
            : cells.Unit is null ? null
            : $"{column.Name} in {cells.Unit}").OfType<string>()];
        if (read.Length > 0)
            yield return $"Read: {Wording.List(read, most: 6)}";
        if (order.ChangedAt is int line)
            yield return $"Row {line} changes the header, and the columns are matched by name";
        if (widths.Annotated > 0)
            yield return $"Passed over: text after the cells of {Wording.Count(widths.Annotated, "row")}";
        if (afterZeros is int row)
            yield return $"Passed over: zero bytes before row {row}, where rows may have been lost";
    }

    private void MakeRoom(CellRow row)
    {
        int width = order.Headings.Count;
        Limits.CheckTable(path, Rows + 1, width);
        filledCells += row.Filled;
        if ((long)Rows * width > SmallTable + Sparsest * filledCells)
        {
            throw new InputException(
                $"{path} has {width:N0} columns, but its rows fill hardly any. "
                + "Remove the empty ones, or give --header-row.");
        }

        while (columns.Count < width)
        {
            if (Rows > 0)
                sometimesAbsent.Add(columns.Count);
            columns.Add(new ColumnCells(blockShift: width > 256 ? 6 : 10));
            for (int i = 0; i < Rows; i++)
                columns[^1].AddGap();
        }
    }
}
