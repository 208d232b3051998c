namespace TaskQuant.Formats;

/// <summary>Why a row of a table is not used.</summary>
/// <param name="IsFrame">Whether it stood for a frame, and so has a partner in a joined file.</param>
internal sealed record Drop(string Reason, bool IsFrame)
{
    public static readonly Drop Total = new("as totals or statistics", false),
        Labelled = new("for a label in the first column", false),
        CutShort = new("as a last line cut short", true),
        TooFewCells = new("for too few cells", true),
        Bad = new("by --skip-bad-rows", true);
}

/// <summary>Counts rows by the reason that they were not used, so that every one is accounted for.</summary>
internal sealed class Ledger
{
    public const string Header = "of header", Blank = "blank";

    private readonly OrderedDictionary<string, (int Count, int First)> entries = [];

    public int Total => entries.Values.Sum(entry => entry.Count);

    /// <summary>Whether it holds anything but a header.</summary>
    public bool IsRemarkable => entries.Keys.Any(reason => reason != Header);

    public IEnumerable<string> Entries => entries.Select(entry => $"{entry.Value.Count:N0} {entry.Key}"
        + (entry.Key is Header or Blank ? "" : $" ({(entry.Value.Count > 1 ? "from " : "")}row {entry.Value.First})"));

    public void Add(string reason, int rowNumber, int count = 1) =>
        entries[reason] = entries.TryGetValue(reason, out var entry)
            ? (entry.Count + count, entry.First)
            : (count, rowNumber);
}
