namespace TaskQuant.Formats;

/// <summary>Compares the first rows of a table with its typical row, by where each has numbers and text.</summary>
internal sealed class RowPatterns
{
    private readonly List<CellRow> head;
    private readonly CellReader cells;
    private readonly CellKind[][] patterns;

    /// <param name="skip">How many rows are known not to be data.</param>
    public RowPatterns(List<CellRow> head, CellReader cells, int skip)
    {
        (this.head, this.cells) = (head, cells);
        patterns =
            [.. head.Select(row => Enumerable.Range(0, row.Filled).Select(i => cells.Read(row, i, out _)).ToArray())];
        Typical = [.. Enumerable.Range(0, head.Count).Skip(skip).Where(row => Numbers(row) > 0).Reverse()
            .GroupBy(row => string.Concat(patterns[row].Select(kind => (char)kind)))
            .MaxBy(alike => alike.Sum(Numbers))?.Reverse() ?? []];
        Pattern = Typical is [int first, ..] ? patterns[first] : [];
    }

    /// <summary>The rows of the pattern that holds the most numbers.</summary>
    public IReadOnlyList<int> Typical { get; }

    public CellKind[] Pattern { get; }

    public int Filled => Pattern.Length;

    /// <summary>Whether the row has text over most of the numbers, as names and units do.</summary>
    public bool IsTitles(int row)
    {
        int numeric = Pattern.Count(kind => kind == CellKind.Number);
        int shift = head[row].Count == Filled - 1 ? 1 : 0; // R writes no name over the rows' own names.
        CellKind[] over = [.. patterns[row].Zip(Pattern.Skip(shift))
            .Where(pair => pair.Second == CellKind.Number).Select(pair => pair.First)];
        int texts = over.Count(IsText);
        bool partlyNamed = texts > 0 && head[row].Filled >= Filled - shift && !over.Contains(CellKind.Number);
        return 2 * texts > numeric || (partlyNamed && patterns[row][0] != CellKind.Stamp);
    }

    /// <summary>Whether the row has titles that no row above it has.</summary>
    public bool IsNewNames(int row) =>
        IsTitles(row) && Numbers(row) == 0 && !head.Take(row).Any(earlier => earlier[0].SequenceEqual(head[row][0]));

    /// <summary>Where the data around a typical row starts: below any titles, or else below the preamble.</summary>
    /// <param name="earliest">1 if the first row is known to be the header.</param>
    public int StartOfData(int typical, int earliest)
    {
        int lastTitles = Enumerable.Range(0, typical).LastOrDefault(IsTitles, earliest - 1);
        IEnumerable<int> preamble = Enumerable.Range(0, typical).Where(row => !IsDataWithGaps(row));
        return 1 + (lastTitles >= 0 ? lastTitles : preamble.LastOrDefault(-1));
    }

    /// <summary>Whether the row is 0,1,2,... as pandas names columns: beside an index, or over fractions.</summary>
    public bool CountsColumns(int row)
    {
        double[] ValuesOf(int at) =>
            [.. Enumerable.Range(0, Filled)
                .Select(i => cells.Read(head[at], i, out double value) == CellKind.Number ? value : double.NaN)];
        bool indexed = head[row][0].IsEmpty;
        return row + 1 < head.Count && ValuesOf(row).Skip(indexed ? 1 : 0).Index().All(name => name.Item == name.Index)
            && (indexed
                ? ValuesOf(row + 1)[0] == 0
                : Filled > 2 && head.Count > Filled && !ValuesOf(row + 1).All(double.IsInteger));
    }

    private bool IsDataWithGaps(int row) =>
        head[row].Count >= Filled && Numbers(row) > 0
        && !patterns[row].Zip(Pattern).Any(pair => IsText(pair.First) && pair.Second == CellKind.Number)
        && (patterns[row][0] != CellKind.Word || Pattern[0] != CellKind.Stamp);

    private static bool IsText(CellKind kind) => kind is CellKind.Word or CellKind.Stamp;

    private int Numbers(int row) => patterns[row].Count(kind => kind == CellKind.Number);
}
