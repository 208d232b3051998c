namespace TaskQuant.Formats;

/// <summary>Which cell of a row belongs to which column. A later header may reorder, add or drop columns.</summary>
internal sealed class ColumnOrder
{
    private static readonly StringComparer Alike = StringComparer.OrdinalIgnoreCase;

    private readonly TableLayout layout;
    private readonly HashSet<string> known;
    private int[] columnOf = [];

    public ColumnOrder(TableLayout layout)
    {
        this.layout = layout;
        Headings = [.. layout.Headings];
        known = new HashSet<string>(Headings.Where(name => name != ""), Alike);
        Reset();
    }

    public List<string> Headings { get; }

    /// <summary>For each column, its cell; or -1 while the header lacks it.</summary>
    public int[] CellOf { get; private set; } = [];

    /// <summary>How many cells a row may have.</summary>
    public int Width => columnOf.Length;

    /// <summary>How many cells are named or usually filled.</summary>
    public int Core { get; private set; }

    /// <summary>How many cells reach to the last number of a whole row.</summary>
    public int Needed { get; private set; }

    /// <summary>How many cells are usually numbers.</summary>
    public int Numeric { get; private set; }

    /// <summary>The row of the first header that changed anything.</summary>
    public int? ChangedAt { get; private set; }

    public int ColumnOf(int cell) => cell < Width ? columnOf[cell] : -1;

    /// <summary>What the cell usually holds. Of a column that came later, nothing is known.</summary>
    public CellKind Usual(int cell) =>
        ColumnOf(cell) is >= 0 and int column && column < layout.Kinds.Length ? layout.Kinds[column] : CellKind.Gap;

    public bool Knows(string name) => known.Contains(name);

    public void Reset() => Set([.. Enumerable.Range(0, layout.Headings.Length)]);

    /// <summary>Follows a later header by its names. Fails if some are gone and others new, as when renamed.</summary>
    public bool TryFollow(string[] names, int line)
    {
        names = [.. Enumerable.Repeat("", layout.Named.Start.Value), .. names];
        if (names.Reverse().SkipWhile(name => name == "")
            .SequenceEqual(layout.Headings.Reverse().SkipWhile(name => name == ""), Alike))
        {
            Reset();
            return true;
        }

        string[] given = [.. names.Where(name => name != "")], first = [.. layout.Headings.Where(name => name != "")];
        if (given.Distinct(Alike).Count() < given.Length || first.Distinct(Alike).Count() < first.Length
            || (given.Except(first, Alike).Any() && first.Except(given, Alike).Any()))
        {
            return false;
        }

        // A column with no name is known only by its place.
        Dictionary<string, int> places = Headings.Index().Where(column => column.Item != "")
            .ToDictionary(column => column.Item, column => column.Index, Alike);
        Set([.. names.Select((name, cell) =>
            places.GetValueOrDefault(name, Headings.ElementAtOrDefault(cell) == name ? cell : -1) is >= 0 and int old
                ? old
                : Append(name))]);
        ChangedAt ??= line;
        return true;
    }

    private int Append(string name)
    {
        Headings.Add(name);
        return Headings.Count - 1;
    }

    private void Set(int[] columns)
    {
        columnOf = columns;
        CellOf = [.. Enumerable.Repeat(-1, Headings.Count)];
        foreach ((int cell, int column) in columns.Index())
            CellOf[column] = cell;

        IEnumerable<int> cells = Enumerable.Range(0, Width);
        bool IsNamed(int cell) => Headings[columns[cell]] != "";
        bool IsNeeded(int cell) => Usual(cell) == CellKind.Number && (layout.Named.End.IsFromEnd || IsNamed(cell));
        Core = 1 + cells.LastOrDefault(cell => IsNamed(cell) || Usual(cell) != CellKind.Gap, -1);
        Needed = 1 + cells.LastOrDefault(IsNeeded, -1);
        Numeric = cells.Count(cell => Usual(cell) == CellKind.Number);
    }
}
