using System.Text.RegularExpressions;

namespace TaskQuant.Tests;

/// <summary>The project's own pages, for tests that do what they say.</summary>
internal static class Manual
{
    /// <summary>A page's blocks of code in one language.</summary>
    public static string[] Blocks(string page, string language) =>
        [.. Regex.Matches(
            File.ReadAllText(Repository.PathOf(page)), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value)];
}
