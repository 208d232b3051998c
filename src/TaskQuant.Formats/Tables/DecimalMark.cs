namespace TaskQuant.Formats;

/// <summary>Tells a decimal point from a decimal comma.</summary>
internal static class DecimalMark
{
    private const int EnoughVotes = 2000;

    public static char Of(IEnumerable<CellRow> rows, char? delimiter, string? option, string file) =>
        option?.ToUpperInvariant() switch
        {
            null => Detect(rows, delimiter, file),
            "." or "POINT" or "DOT" => '.',
            "," or "COMMA" => ',',
            _ => throw new InputException($"--decimal is point or comma, not {Wording.Quote(option)}."),
        };

    // A cell that reads only one way votes for that mark. One like 1,234 reads both ways.
    private static char Detect(IEnumerable<CellRow> rows, char? delimiter, string file)
    {
        int points = 0, commas = 0;
        (int Line, int Column, string Text)? doubtful = null;
        var hasWholeNumbers = new bool[Limits.Columns];
        foreach (CellRow row in rows.TakeWhile(_ => points + commas < EnoughVotes))
        {
            for (int i = 0; i < Math.Min(row.Filled, Limits.Columns); i++)
            {
                if (!row[i].ContainsAny('.', ','))
                {
                    hasWholeNumbers[i] |= row[i] is [.., >= '0' and <= '9'] && char.IsAsciiDigit(row[i][0]);
                    continue;
                }

                bool point = !double.IsNaN(CellReader.Parse(row[i], '.'));
                bool comma = !double.IsNaN(CellReader.Parse(row[i], ','));
                if (point && comma)
                    doubtful ??= (row.Line, i, row[i].ToString());
                else
                    (points, commas) = (points + (point ? 1 : 0), commas + (comma ? 1 : 0));
            }
        }

        if (points + commas > 0 || doubtful is not var (line, column, text))
            return commas > points ? ',' : '.';

        // Semicolons come from lands that write both 1,234 for a fraction and 1.234 beside 987 for a count.
        char mark = text.Contains(',') ? ',' : '.';
        if (delimiter == ';' ? !hasWholeNumbers[column] : mark == '.')
            return mark;
        throw new InputException(
            $"In {file}, row {line}, {Wording.Quote(text)} is {CellReader.Parse(text, '.')} with --decimal point and "
            + $"{CellReader.Parse(text, ',')} with --decimal comma, and no other cell settles it. Give one of them.");
    }
}
