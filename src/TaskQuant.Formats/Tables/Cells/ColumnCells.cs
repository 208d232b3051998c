using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TaskQuant.Formats;

/// <summary>A column's cells as they are read: eight bytes each, and two more if any is text or has a unit.</summary>
/// <param name="blockShift">The logarithm of the rows in a block of memory.</param>
/// <param name="mostWords">How many different words and units it keeps.</param>
internal sealed class ColumnCells(int blockShift, int mostWords = 64)
{
    /// <summary>Stands for a word that was not kept.</summary>
    public const string OtherText = "other text";

    private const ushort Plain = 0, Other = 1;

    private readonly int blockMask = (1 << blockShift) - 1;
    private readonly List<double[]> blocks = [];
    private double[] block = [];

    // For each row up to the last such cell, its place in the list of texts. A unit is a text beside a number.
    private readonly List<ushort> marks = [];
    private readonly List<string> texts = ["", OtherText];
    private readonly Dictionary<string, ushort> words = [], units = [];

    public int Count { get; private set; }

    /// <summary>The unit that its cells gave, once they are settled.</summary>
    public string? Unit { get; private set; }

    /// <summary>Whether prefixes were multiplied out.</summary>
    public bool Scaled { get; private set; }

    /// <summary>The rows after these hold plain numbers.</summary>
    public int Marked { get; private set; }

    /// <summary>Whether numbers in brackets were read as negative.</summary>
    public bool Negated { get; private set; }

    /// <summary>Tells cells apart, even words that were not kept: a word's NaN holds its hash.</summary>
    public static long Fingerprint(double cell) => BitConverter.DoubleToInt64Bits(cell);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(int row) => Cell(row);

    public string? WordAt(int row) =>
        row < marks.Count && marks[row] != Plain && double.IsNaN(At(row)) ? texts[marks[row]] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double number)
    {
        // Pinned, so that the collector does not copy a whole file from one generation to the next.
        if ((Count & blockMask) == 0)
            blocks.Add(block = GC.AllocateUninitializedArray<double>(blockMask + 1, pinned: true));
        block[Count++ & blockMask] = number;
    }

    public void AddGap()
    {
        Add(double.NaN);
        Marked = Count;
    }

    public void Add(CellKind kind, double value, ReadOnlySpan<char> text)
    {
        ushort mark = kind == CellKind.Quantity ? Keep(units, Units.Of(text)) : Keep(words, text);
        CollectionsMarshal.SetCount(marks, Count);
        marks.Add(mark);
        Add(mark == Other || kind != CellKind.Quantity ? NaNFor(text) : value);
        Marked = Count;
    }

    /// <summary>Brings the quantities to one unit. Those that cannot be brought to it become text.</summary>
    /// <param name="stated">The unit that the header gives, if any.</param>
    public void SettleUnits(string? stated)
    {
        if (units.Count == 0)
            return;

        // Zero is the same in any unit.
        string UnitAt(int row) => row < marks.Count ? texts[marks[row]] : "";
        int[] rows = [.. Enumerable.Range(0, Count)
            .Where(row => !double.IsNaN(At(row)) && (At(row) != 0 || UnitAt(row) != ""))];
        var common = new CommonUnit(
            rows.CountBy(UnitAt).ToDictionary(), Enumerable.Range(0, Count).Count(row => WordAt(row) is not null),
            stated, signed: rows.Any(row => At(row) < 0));
        foreach (int row in rows)
        {
            string unit = UnitAt(row);
            double value = common.Convert(At(row), unit);
            if (double.IsNaN(value))
            {
                CollectionsMarshal.SetCount(marks, Math.Max(marks.Count, row + 1));
                Marked = Math.Max(Marked, row + 1);
                marks[row] = words.Count >= mostWords ? Other
                    : Keep(words, Units.Spelt(At(row), unit));
                value = NaNFor(Units.Spelt(At(row), unit));
            }

            Negated |= unit == Units.OfBrackets && !double.IsNaN(value);
            Scaled |= unit != Units.OfBrackets && Math.Abs(value - At(row)) > 0;
            Cell(row) = value;
        }

        Unit = common.Name == "" ? null : common.Name;
    }

    private static double NaNFor(ReadOnlySpan<char> text) =>
        BitConverter.Int64BitsToDouble(Fingerprint(double.NaN) | (uint)string.GetHashCode(text));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Cell(int row) => ref blocks[row >> blockShift][row & blockMask];

    private ushort Keep(Dictionary<string, ushort> kept, ReadOnlySpan<char> text)
    {
        const int Longest = 200;
        text = text[..Math.Min(text.Length, Longest)];
        if (kept.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out ushort mark))
            return mark;
        if (kept.Count >= mostWords)
            return Other;
        texts.Add(text.ToString());
        return kept[texts[^1]] = (ushort)(texts.Count - 1);
    }
}
