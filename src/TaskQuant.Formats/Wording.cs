namespace TaskQuant.Formats;

/// <summary>Puts a user's text into a message that stays short, and safe for a terminal, whatever the file holds.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Quote(ReadOnlySpan<char> text) =>
        text.Length > LongestQuote ? $"'{OneLine(text[..LongestQuote])}...'" : $"'{OneLine(text)}'";

    /// <summary>The text with each run of spaces, line ends and control characters made one space.</summary>
    public static string OneLine(ReadOnlySpan<char> text)
    {
        string printable = string.Concat(text.ToArray().Select(c => char.IsControl(c) ? ' ' : c));
        return string.Join(' ', printable.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>The items, without the middle of a long list.</summary>
    public static string List(IEnumerable<string> items, int most = 10)
    {
        string[] all = [.. items];
        return all.Length <= most
            ? string.Join(", ", all)
            : string.Join(", ", [.. all[..(most / 2)], $"({all.Length - most + 2:N0} more)", .. all[^(most - most / 2 - 2)..]]);
    }
}
