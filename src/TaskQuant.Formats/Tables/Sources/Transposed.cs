namespace TaskQuant.Formats;

/// <summary>A text file or a sheet that has a frame in each column, turned so that its columns are rows.</summary>
internal sealed class Transposed
{
    // Cells wait as text, at some six times the memory of a number.
    public const int MostCells = Limits.Values / 8;

    private readonly List<CellRow> kept = [];
    private readonly Ledger skipped = new();

    private Transposed(IEnumerable<CellRow> rows, string path)
    {
        long cells = 0;
        foreach (CellRow row in rows.Where(row => row.Filled > 0))
        {
            if ((cells += row.Count) > MostCells || kept.Count > Limits.Columns)
            {
                throw new InputException(
                    $"{path} is past the limit for --transpose of {Limits.Columns:N0} rows or {MostCells:N0} cells. "
                    + "Save it with a frame in each row, or as .npy.");
            }

            kept.Add(row.Copy());
        }

        // Titles and comments would become columns.
        int longest = kept.Select(row => row.Filled).DefaultIfEmpty().Max();
        bool IsText(CellRow row) => 2 * row.Filled <= longest || row[0] is ['#' or '%', ' ', ..] or "#";
        foreach (CellRow row in kept.Where(IsText))
            skipped.Add("as titles or comments", row.Line);
        kept.RemoveAll(IsText);
    }

    /// <summary>Builds the table, turned first if the options say so.</summary>
    public static FileTable Build(
        string path, IEnumerable<CellRow> rows, CellReader cells, TaskOptions options, char? delimiter)
    {
        if (options.Transpose != true)
            return TableBuilder.Build(path, rows, cells, options, delimiter);

        var turned = new Transposed(rows, path);
        FileTable table = TableBuilder.Build(path, turned.Rows(path, delimiter), cells, options, delimiter: null);
        return table with
        {
            Form = ["transposed (a row is a column of the file)", .. table.Form],
            Notes = [.. turned.skipped.Entries.Select(it => $"Rows skipped before turning: {it}"), .. table.Notes],
        };
    }

    private IEnumerable<CellRow> Rows(string path, char? delimiter)
    {
        int frames = kept.Select(row => row.Filled).DefaultIfEmpty().Max();
        if (delimiter is not null && kept.Find(row => row.Count < frames) is { } lacking)
        {
            throw new InputException(
                $"In {path}, row {lacking.Line} has {lacking.Count:N0} cells where another has {frames:N0}, so its "
                + "values cannot be matched to frames. Mend that row.");
        }

        var turned = new CellRow();
        for (int frame = 0; frame < frames; frame++)
        {
            turned.Restart(frame + 1);
            foreach (CellRow row in kept)
                turned.Add(row[frame], row.Stored(frame));
            yield return turned;
        }
    }
}
