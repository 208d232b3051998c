namespace TaskQuant.Formats;

/// <summary>Cells for the CSV files that we write.</summary>
internal static class Csv
{
    /// <summary>The shortest digits that read back to the same number; empty where there is none.</summary>
    public static string Cell(double? number) => number is { } value && double.IsFinite(value) ? $"{value:R}" : "";

    /// <summary>Text that a spreadsheet shows as text, and never runs as a formula.</summary>
    public static string Cell(string text)
    {
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
            text = "'" + text;
        return text.Any(",;\t\"\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
