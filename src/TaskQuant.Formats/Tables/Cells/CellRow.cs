using System.Runtime.CompilerServices;

namespace TaskQuant.Formats;

/// <summary>What was odd about a line of text, apart from its cells.</summary>
[Flags]
internal enum Oddity
{
    None = 0,

    /// <summary>Its format says that it is no data.</summary>
    Remark = 1,

    /// <summary>Its first cell is quoted and some other is not, as when R writes the rows' numbers.</summary>
    OnlyFirstQuoted = 2,
    Commented = 4,
    AfterZeroBytes = 8,
    HoldsZeroBytes = 16,
    NoLineEnd = 32,
}

/// <summary>One row of a text file or a sheet. A reader refills the same row, so rows cost no memory.</summary>
internal sealed class CellRow
{
    private const int LongestName = 200;

    private readonly List<(int Start, int Length)> cells = [];

    // It ends with the last stored number, so a row of text pays nothing for it.
    private readonly List<double?> numbers = [];
    private char[] characters = new char[256];
    private int used;

    /// <summary>The row's number as an editor or a spreadsheet shows it.</summary>
    public int Line { get; private set; }

    public int Count => cells.Count;

    /// <summary>The count without trailing empty cells.</summary>
    public int Filled { get; private set; }

    public Oddity Oddities { get; set; }

    /// <summary>Whether it may be names or data.</summary>
    public bool Matters => Filled > 0 && !Has(Oddity.Remark);

    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cell < Count && cells[cell] is var (start, length) ? characters.AsSpan(start, length) : [];
    }

    public bool Has(Oddity oddity) => (Oddities & oddity) != 0;

    /// <summary>The number in a cell that a workbook stores as one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? Stored(int cell) => cell < Count && cell < numbers.Count ? numbers[cell] : null;

    public string Text(int cell) => Stored(cell)?.ToString("R") ?? Wording.OneLine(this[cell], LongestName);

    /// <summary>Its cells, to show in a message.</summary>
    public string Shown => Wording.Quote(string.Join(", ", Enumerable.Range(0, Math.Min(Filled, 20)).Select(Text)));

    public bool SameAs(CellRow other)
    {
        int same = 0;
        while (same < Filled && this[same].SequenceEqual(other[same]) && Stored(same) == other.Stored(same))
            same++;
        return same == Filled && same == other.Filled;
    }

    public void Restart(int line)
    {
        (Line, used, Filled, Oddities) = (line, 0, 0, Oddity.None);
        cells.Clear();
        numbers.Clear();
    }

    public void Add(ReadOnlySpan<char> text) => Mark(Keep(text), text.Length);

    /// <summary>Takes text in which <see cref="Mark"/> will then find cells, and returns where it starts.</summary>
    public int Keep(ReadOnlySpan<char> text)
    {
        if (used + text.Length > characters.Length)
            Array.Resize(ref characters, 2 * (used + text.Length));
        text.CopyTo(characters.AsSpan(used));
        used += text.Length;
        return used - text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(int start, int length)
    {
        cells.Add((start, length));
        if (length > 0)
            Filled = Count;
    }

    public void Add(ReadOnlySpan<char> text, double? stored)
    {
        Add(text);
        if (stored is null)
            return;
        while (numbers.Count < Count - 1)
            numbers.Add(null);
        numbers.Add(stored);
        Filled = Count;
    }

    /// <summary>Adds a word to the last cell.</summary>
    public void Extend(ReadOnlySpan<char> word)
    {
        string joined = $"{this[Count - 1]} {word}";
        cells.RemoveAt(Count - 1);
        Add(joined);
    }

    /// <summary>Ends the row with so many characters of that cell.</summary>
    public void EndAt(int cell, int length)
    {
        cells[cell] = cells[cell] with { Length = length };
        cells.RemoveRange(cell + 1, Count - cell - 1);
        Filled = cell + 1;
    }

    public CellRow Copy() => CopyTo(new CellRow { characters = [] });

    public CellRow CopyTo(CellRow copy)
    {
        copy.Restart(Line);
        (copy.Filled, copy.used, copy.Oddities) = (Filled, used, Oddities);
        copy.characters = copy.characters.Length < used ? new char[used] : copy.characters;
        characters.AsSpan(0, used).CopyTo(copy.characters);
        copy.cells.AddRange(cells);
        copy.numbers.AddRange(numbers);
        return copy;
    }

    /// <summary>Copies of the first rows that matter: enough to see past a preamble, and no more.</summary>
    public static List<CellRow> Head(IEnumerable<CellRow> rows)
    {
        const int MostRows = 1000, MostCells = 200_000, MostCharacters = 4_000_000;
        List<CellRow> head = [];
        int cellCount = 0, characterCount = 0;
        foreach (CellRow row in rows.Where(row => row.Matters))
        {
            head.Add(row.Copy());
            (cellCount, characterCount) = (cellCount + row.Count, characterCount + row.used);
            if (head.Count == MostRows || cellCount > MostCells || characterCount > MostCharacters)
                break;
        }

        return head;
    }
}
