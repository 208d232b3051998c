using System.Text.RegularExpressions;

namespace TaskQuant.Formats;

/// <summary>Makes column names of a header's cells.</summary>
internal static partial class Headers
{
    private const int LongestName = 200;

    /// <summary>How much a row looks like names: units, groups and settings repeat or are marked.</summary>
    public static int Merit(CellRow row)
    {
        if (row[0] is [.., '=' or ':'])
            return 0;
        return Cells(row).Distinct().Sum(cell =>
            cell.Length == 0 || !double.IsNaN(CellReader.Parse(cell, '.')) ? 0 : Unit().IsMatch(cell) ? 1 : 2);
    }

    /// <summary>A name for each column of the data, or null if the words cannot be matched to the columns.</summary>
    public static string[]? Over(CellRow data, CellRow header, char? delimiter)
    {
        List<string> names = Cells(header);

        // NumPy and MATLAB write the header as a comment.
        if (delimiter is not null && names[0] is ['#' or '%', ..] && (names[0].Length > 1 || delimiter == ' '))
            names[0] = names[0][1..].Trim();
        if (delimiter == ' ')
        {
            names.Remove("");
            if (names.Count > data.Count)
                names = [.. BeforeName().Split(string.Join(' ', names))];
            if (names.Count > data.Count)
                return null;
        }

        return names.Count == data.Filled - 1 ? ["", .. names] : [.. names];
    }

    private static List<string> Cells(CellRow row) =>
        [.. Enumerable.Range(0, row.Count).Select(i =>
            row.Stored(i)?.ToString("R") ?? Wording.OneLine(row[i], LongestName))];

    [GeneratedRegex(
        @"^([\[(].*[\])]|[pnuµμmcdhkMG]?(V|A|W|s|g|m|Hz|Pa|N|K|Wh|bar|[Oo]hms?|Ω)(rms|pp|/\S+)?"
        + @"|.?°.?|deg ?[CF]?|[CF]|%.{0,3}|dB.{0,2}|pp[mb]|rpm|rad|psi|min|-+"
        + @"|(?i:volts?|amps?|amperes?|sec|seconds?|units?|counts?|sequence))$")]
    private static partial Regex Unit();

    // A space that is not followed by a unit in brackets.
    [GeneratedRegex(@" (?![\[(])")]
    private static partial Regex BeforeName();
}
