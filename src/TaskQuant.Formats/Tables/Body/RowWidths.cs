using System.Text.RegularExpressions;

namespace TaskQuant.Formats;

/// <summary>Watches for rows with too many cells or too few, whose numbers may be under the wrong names.</summary>
internal sealed partial class RowWidths(ColumnOrder order, TaskOptions options, char? delimiter)
{
    private readonly Unnamed? unnamed = ShortHeader.Given(options);
    private readonly List<(int Row, int Cells)> wide = [];
    private readonly List<int> narrow = [];
    private readonly Dictionary<int, string> firstWide = [];
    private readonly List<int> touching = [];
    private string? firstNarrow, firstTouching;

    /// <summary>How many rows have a comment or a note after their cells.</summary>
    public int Annotated { get; private set; }

    public int Narrow => narrow.Count;

    /// <summary>Takes note of a row, and says how many of its first cells to pass over.</summary>
    public int Measure(ReadRow row, int index)
    {
        CellRow cells = row.Cells;
        if (cells.Count < order.Needed)
        {
            narrow.Add(index);
            firstNarrow ??= Describe(cells, cells.Count);
            if (Enumerable.Range(0, cells.Filled).Any(cell => Touching().IsMatch(cells[cell])))
            {
                touching.Add(index);
                firstTouching ??= Describe(cells, cells.Count);
            }
        }
        else if (cells.Count > order.Width && IsWide(row))
        {
            wide.Add((index, cells.Filled));
            if (!firstWide.ContainsKey(cells.Filled))
                firstWide[cells.Filled] = Describe(cells, Math.Max(cells.Filled, order.Core + 1));
            return unnamed == Unnamed.First ? Math.Max(0, cells.Filled - order.Core) : 0;
        }

        Annotated += cells.Filled > order.Width || cells.Has(Oddity.Commented) ? 1 : 0;
        return 0;
    }

    /// <summary>Drops or refuses the rows that cannot be trusted, and says if it left cells out.</summary>
    public string? Judge(RowVerdicts verdicts)
    {
        // It is the large values that touch, so dropping their rows would bias the rest.
        string touch = $"{firstTouching}, because numbers touch. Save it with a delimiter or wider columns, or give "
            + $"--skip-bad-rows to drop {Wording.Count(touching.Count, "such row")}";
        touching.ForEach(row => verdicts.Refuse(row, touch));
        wide.RemoveAll(row => verdicts.Has(row.Row));
        narrow.RemoveAll(verdicts.Has);
        JudgeNarrow(verdicts);
        if (wide.Count == 0)
            return null;

        // Rows that agree on their width have gained a column. One on its own is damaged.
        (int cells, int count) = wide.CountBy(row => row.Cells).MaxBy(group => group.Value);
        bool gained = count > 2 && cells < 2 * order.Core - 1;
        foreach ((int row, int own) in wide.Where(row => !gained || row.Cells != cells))
            verdicts.Refuse(row, $"{firstWide[own]}. Mend that row, or give --skip-bad-rows to drop such rows");
        if (gained && unnamed is not null)
            return $"Left out: the unnamed cells of {Wording.Count(count, "row")}";

        string remedy = $"{firstWide[cells]}, and so have {count - 1:N0} more. Give --unnamed last or --unnamed first "
            + "to say which cells have no name, or --skip-bad-rows to drop such rows";
        foreach ((int row, _) in wide.Where(row => gained && row.Cells == cells))
            verdicts.Refuse(row, remedy);
        return null;
    }

    // Many short rows here and there come from a writer that leaves off empty cells at the end. They have gaps.
    private void JudgeNarrow(RowVerdicts verdicts)
    {
        if (narrow.Count >= RowPatterns.Several && narrow[^1] - narrow[0] == narrow.Count - 1)
        {
            string cause = $"{firstNarrow}, and so on to row {verdicts.LineOf(narrow[^1])}: nothing shows which cell "
                + "is absent. Give --skip-bad-rows to drop those rows, or choose others with --rows";
            narrow.ForEach(row => verdicts.Refuse(row, cause));
        }
        else if (delimiter == ' ' || narrow.Count <= Math.Max(2, verdicts.Rows / 20))
        {
            narrow.ForEach(row => verdicts.Drop(row, Drop.TooFewCells));
        }
    }

    // Words after a whole row are a note, and so is whatever stands beyond an empty cell.
    private bool IsWide(ReadRow row)
    {
        for (int cell = 0; cell < order.Core; cell++)
        {
            bool displaced = order.Usual(cell) == CellKind.Number
                ? row.Kind(cell) is CellKind.Word or CellKind.Stamp && row.Cells.Filled > order.Core
                : row.IsNumber(cell) && (order.Usual(cell) != CellKind.Gap || cell >= order.Needed);
            if (displaced && (row.Cells.Filled > order.Core || order.Usual(cell) == CellKind.Gap))
                return true;
        }

        return !row.Cells[order.Core].IsEmpty && row.Kind(order.Core) != CellKind.Word;
    }

    private string Describe(CellRow row, int cells) =>
        $"row {row.Line} has {Wording.Count(cells, "cell")} where the table has {order.Core} ({row.Shown})";

    // Numbers that fill columns of a fixed width, but no date such as 01.02.2024.
    [GeneratedRegex(@"^-?[0-9]*\.([0-9]+([eED][-+][0-9]+)?-[0-9]*|[0-9]{3,})\.[0-9][-+0-9.eED]*$")]
    private static partial Regex Touching();
}
