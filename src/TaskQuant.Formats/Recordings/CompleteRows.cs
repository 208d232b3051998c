namespace TaskQuant.Formats;

/// <summary>The rows of a table that have a number in every chosen column.</summary>
/// <param name="Indices">Their places in the table.</param>
/// <param name="Description">What was read, in a sentence.</param>
internal sealed record CompleteRows(FileTable Table, ColumnChoice Choice, int[] Indices, string Description)
{
    public static CompleteRows Of(FileTable table, ColumnChoice choice, string? missing)
    {
        Column[] chosen = [.. choice.Inputs.Union(choice.Targets)];
        foreach (Column column in chosen)
            RequireNumbers(table.Path, column);

        double mark = CellReader.Parse(missing.AsSpan().Trim(), missing?.Contains(',') == true ? ',' : '.');
        var gaps = new int[chosen.Length];
        List<int> complete = [];
        for (int row = 0; row < table.Rows; row++)
        {
            if (table.LabelledRows.Contains(row))
                continue;

            bool whole = true;
            for (int i = 0; i < chosen.Length; i++)
            {
                // An array of single precision holds the mark rounded.
                double value = chosen[i].At(row);
                if (double.IsNaN(value) || value == mark || value == (float)mark)
                    (gaps[i], whole) = (gaps[i] + 1, false);
                else if (Math.Abs(value) > Require.Largest)
                    throw Infinite(table, row, chosen[i], value);
            }

            if (whole)
                complete.Add(row);
        }

        string worst = chosen[Array.IndexOf(gaps, gaps.Max())].Name;
        if (complete.Count == 0)
        {
            throw new InputException(
                $"Every row of {table.Path} has a gap, most often in '{worst}'. "
                + "Leave that column out with --inputs or --targets.");
        }

        int withGaps = table.Rows - table.LabelledRows.Count - complete.Count;
        string dropped = withGaps == 0
            ? "none dropped for gaps"
            : $"{withGaps:N0} dropped for gaps ({gaps.Max():N0} in {worst})";
        if (table.LabelledRows.Count > 0)
        {
            dropped += $", {table.LabelledRows.Count:N0} for a label in the first column "
                + $"(from row {table.RowNumber(table.LabelledRows.Min())})";
        }

        return new CompleteRows(table, choice, [.. complete],
            $"{Path.GetFileName(table.Path)}: {Wording.Count(complete.Count, "row")} used, {dropped}; "
            + string.Join(", ", table.Form));
    }

    public Rows Take(Range range)
    {
        int[] rows = Indices[range];
        return new Rows(rows.Length, ValuesOf(Choice.Inputs, rows), ValuesOf(Choice.Targets, rows))
        {
            Numbers = [.. rows.Select(Table.RowNumber)],
        };
    }

    private static double[] ValuesOf(Column[] columns, int[] rows)
    {
        var values = new double[rows.Length * columns.Length];
        int next = 0;
        foreach (int row in rows)
        {
            foreach (Column column in columns)
                values[next++] = column.At(row);
        }

        return values;
    }

    // A cell like "1.2 V" or "OVER" is a value that we cannot read, not a gap: dropping it unasked would bias the rest.
    private static void RequireNumbers(string path, Column column)
    {
        if (column.FirstText is var (row, text))
        {
            throw new InputException(
                $"In {path}, row {row}, column '{column.Name}' holds {text}, which is not a number. "
                + (column.IsNumeric
                    ? $"Mend it, or give --missing {text} to drop such rows."
                    : "Choose another column, or check --decimal."));
        }

        if (column.Numbers == 0)
            throw new InputException($"In {path}, column '{column.Name}' is empty. Choose another column.");
    }

    private static InputException Infinite(FileTable table, int row, Column column, double value) => new(
        $"In {table.Path}, row {table.RowNumber(row)}, column '{column.Name}' is infinite, or beyond "
        + $"±{Require.Largest:0e0}. Mend it, or give --missing {value} to drop such rows.");
}
