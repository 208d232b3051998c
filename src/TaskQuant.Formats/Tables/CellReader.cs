using System.Globalization;

namespace TaskQuant.Formats;

/// <summary>What a cell holds. A stamp starts with a digit but is no number: a date or a time, mostly.</summary>
internal enum CellKind : byte { Gap, Number, Stamp, Word }

/// <summary>Reads cells as numbers, the same way whatever the machine's locale.</summary>
/// <param name="missing">The user's own mark for a gap.</param>
internal sealed class CellReader(char decimalMark, string? missing = null)
{
    private const int LongestNumber = 128;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> GapWords = new HashSet<string>(
        ["NaN", "-NaN", "nan(ind)", "-nan(ind)", "NA", "N/A", "<NA>", "null", "None",
            "-", "--", "---", "–", "—", "?", ".",
            "#N/A", "#NV", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"],
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <param name="value">The number, or else NaN.</param>
    public CellKind Read(CellRow row, int cell, out double value)
    {
        ReadOnlySpan<char> text = row[cell];
        value = row.Stored(cell) ?? Parse(text, decimalMark);
        if (!double.IsNaN(value))
            return CellKind.Number;
        if (text.IsEmpty || GapWords.Contains(text) || text.Equals(missing, StringComparison.OrdinalIgnoreCase))
            return CellKind.Gap;
        return char.IsAsciiDigit(text[0]) ? CellKind.Stamp : CellKind.Word;
    }

    /// <summary>The number that the text spells with that decimal mark, or NaN.</summary>
    public static double Parse(ReadOnlySpan<char> text, char decimalMark) =>
        text.Length is 0 or > LongestNumber ? double.NaN
        : decimalMark == '.' && TryParsePlain(text, out double value) ? value
        : ParseRespelled(text, decimalMark);

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value);

    private static double ParseRespelled(ReadOnlySpan<char> text, char decimalMark)
    {
        // Before an exponent no mark can separate thousands, so either one is decimal.
        bool scientific = text.ContainsAny('e', 'E');
        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (c == decimalMark || (scientific && c is '.' or ','))
                plain[length++] = '.';
            else if (c is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\'' or '’'))
                plain[length++] = c switch { '−' => '-', 'D' => 'E', _ => c }; // A typeset minus; Fortran's exponent.
            else if (!SeparatesThousands(text, i))
                return double.NaN;
        }

        ReadOnlySpan<char> unsigned = plain[..length].TrimStart("+-");
        if (unsigned is "∞" || unsigned.Equals("inf", StringComparison.OrdinalIgnoreCase))
            return plain[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return TryParsePlain(plain[..length], out double value) ? value : double.NaN;
    }

    // Exactly three digits follow the mark, and before it stand one to three, or an earlier group.
    private static bool SeparatesThousands(ReadOnlySpan<char> text, int mark)
    {
        ReadOnlySpan<char> before = text[..mark].TrimStart("+-−"), after = text[(mark + 1)..];
        int digitsAfter = after.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : after.Length;
        int earlier = before.LastIndexOfAnyExceptInRange('0', '9');
        return digitsAfter == 3
            && (earlier < 0 ? before is [not '0', ..] && before.Length <= 3 : before[earlier] == text[mark]);
    }
}
