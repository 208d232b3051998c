namespace TaskQuant.Formats;

/// <summary>Turns the rows of a text file or a sheet into a table, at eight bytes a cell.</summary>
internal sealed class TableBuilder(string path, TableLayout layout, CellReader cells, char? delimiter)
{
    private const int BlockRows = 64;

    // Absent cells take memory too, so a short file under a vast header must not become a vast table.
    private const int SmallTable = 1 << 21, Sparsest = 32;

    private readonly int width = layout.Headings.Count;
    private readonly List<double[]> blocks = [];
    private readonly List<int> rowNumbers = [];
    private readonly HashSet<int> labelledRows = [];
    private readonly int[] numbers = new int[layout.Headings.Count], texts = new int[layout.Headings.Count];
    private readonly (int, string)?[] firstTexts = new (int, string)?[layout.Headings.Count];
    private readonly CellKind[] kinds = new CellKind[layout.Headings.Count];
    private (int Count, int First) skipped;
    private long filledCells;

    /// <param name="delimiter">Null for a sheet.</param>
    public static FileTable Build(
        string path, IEnumerable<CellRow> rows, CellReader cells, int? headerRow, char? delimiter)
    {
        var layout = TableLayout.Find(path, CellRow.Head(rows), cells, headerRow, delimiter);
        var builder = new TableBuilder(path, layout, cells, delimiter);
        foreach (CellRow row in rows.SkipWhile(row => row.Line < layout.FirstRow))
            builder.Add(row);
        return builder.ToTable();
    }

    private void Add(CellRow row)
    {
        int index = rowNumbers.Count;
        Limits.CheckTable(path, index + 1, width);
        filledCells += row.Filled;
        if ((long)index * width > SmallTable + Sparsest * filledCells)
        {
            throw new InputException(
                $"{path} has {width:N0} columns, but its rows fill hardly any. "
                + "Remove the empty ones, or give --header-row.");
        }

        if (index == blocks.Count * BlockRows)
            blocks.Add(new double[BlockRows * width]);

        Span<double> values = blocks[^1].AsSpan(index % BlockRows * width, width);
        for (int i = 0; i < width; i++)
            kinds[i] = cells.Read(row, i, out values[i]);
        if (layout.IsRemark(row, kinds))
        {
            skipped = (skipped.Count + 1, skipped.Count == 0 ? row.Line : skipped.First);
            return;
        }

        if (row.Filled > width)
        {
            throw new InputException(
                $"In {path}, row {row.Line} has {row.Filled} cells where the table has {width}. "
                + "Mend that row, or say how the file is written with --delimiter and --header-row.");
        }

        // Between runs of spaces, nothing shows which cell is the absent one.
        if (delimiter == ' ' && row.Count < width)
            values.Fill(double.NaN);
        if (kinds[0] == CellKind.Word && layout.Kinds[0] is CellKind.Number or CellKind.Stamp)
            labelledRows.Add(index);
        rowNumbers.Add(row.Line);
        Tally(row);
    }

    private void Tally(CellRow row)
    {
        for (int i = 0; i < width; i++)
        {
            if (kinds[i] == CellKind.Number)
                numbers[i]++;
            else if (kinds[i] != CellKind.Gap && texts[i]++ == 0)
                firstTexts[i] = (row.Line, Wording.Quote(row[i]));
        }
    }

    private FileTable ToTable()
    {
        // Trailing separators make columns with neither name nor contents.
        int count = width;
        while (count > 0 && layout.Headings[count - 1].Length + numbers[count - 1] + texts[count - 1] == 0)
            count--;

        Column[] columns = [.. Enumerable.Range(0, count).Select(i =>
            new Column(i + 1, layout.Headings[i], row => blocks[row / BlockRows][row % BlockRows * width + i])
            {
                Numbers = numbers[i], Texts = texts[i], FirstText = firstTexts[i],
            })];
        string[] remarks = skipped.Count == 0
            ? []
            : [$"{Wording.Count(skipped.Count, "row")} of text skipped, from row {skipped.First}"];
        return new FileTable(path, Column.NamedApart(columns), rowNumbers.Count, row => rowNumbers[row])
        {
            Form = [layout.Description, .. remarks],
            LabelledRows = labelledRows,
        };
    }
}
