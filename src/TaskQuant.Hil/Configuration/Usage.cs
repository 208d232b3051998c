using System.CommandLine;

namespace TaskQuant.Hil;

/// <summary>One sentence for a command line that does not parse.</summary>
internal static class Usage
{
    public static string Explain(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "taskquant --help" : $"taskquant {command.Name} --help";
        if (parsed.UnmatchedTokens is not [string word, ..])
            return $"{parsed.Errors[0].Message} See '{help}'.";
        if (command is RootCommand root)
            return NoCommand(root, word);
        string guess = Spelling.Suggest(
            word.Split('=')[0], command.Options.Select(known => known.Name), near => $" (did you mean {near}?)");
        return word.StartsWith('-')
            ? $"'{command.Name}' has no option {word}{guess}: see '{help}'."
            : $"'{word}' belongs to no option: put its option before it, such as --task for a file, " +
                $"or quote a value that has spaces or a *. See '{help}'.";
    }

    public static string NoCommand(RootCommand root, string word) =>
        $"'{word}' is not a command" +
        Spelling.Suggest(word, root.Subcommands.Select(known => known.Name), near => $" (did you mean '{near}'?)") +
        ": see 'taskquant --help'.";
}
