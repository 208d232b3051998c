namespace TaskQuant.Formats;

/// <summary>One row of a text file or a sheet. A reader refills the same row, so rows cost no memory.</summary>
internal sealed class CellRow
{
    private readonly List<(int Start, int Length, double? Stored)> cells = [];
    private char[] characters = new char[256];
    private int used;

    /// <summary>The row's number as an editor or a spreadsheet shows it.</summary>
    public int Line { get; private set; }

    public int Count => cells.Count;

    /// <summary>The count without trailing empty cells.</summary>
    public int Filled { get; private set; }

    public ReadOnlySpan<char> this[int cell] =>
        cell < Count ? characters.AsSpan(cells[cell].Start, cells[cell].Length) : [];

    /// <summary>The number in a cell that a workbook stores as one.</summary>
    public double? Stored(int cell) => cell < Count ? cells[cell].Stored : null;

    public void Restart(int line)
    {
        (Line, used, Filled) = (line, 0, 0);
        cells.Clear();
    }

    public void Add(ReadOnlySpan<char> text, double? stored = null)
    {
        if (used + text.Length > characters.Length)
            Array.Resize(ref characters, 2 * (used + text.Length));
        text.CopyTo(characters.AsSpan(used));
        cells.Add((used, text.Length, stored));
        used += text.Length;
        if (!text.IsEmpty || stored is not null)
            Filled = Count;
    }

    public CellRow Copy()
    {
        var copy = new CellRow { Line = Line, Filled = Filled, characters = characters[..used], used = used };
        copy.cells.AddRange(cells);
        return copy;
    }

    /// <summary>Copies of the first rows: enough to see past an instrument's preamble, and no more.</summary>
    public static List<CellRow> Head(IEnumerable<CellRow> rows)
    {
        const int MostRows = 1000, MostCells = 200_000, MostCharacters = 4_000_000;
        List<CellRow> head = [];
        int cellCount = 0, characterCount = 0;
        foreach (CellRow row in rows)
        {
            head.Add(row.Copy());
            (cellCount, characterCount) = (cellCount + row.Count, characterCount + row.used);
            if (head.Count == MostRows || cellCount > MostCells || characterCount > MostCharacters)
                break;
        }

        return head;
    }
}
