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
        if (command is RootCommand)
            return $"'{word}' is not a command (did you mean '{Spelling.Nearest(word, command.Subcommands.Select(known => known.Name))}'?): see '{help}'.";
        return word.StartsWith('-')
            ? $"'{command.Name}' has no option {word} (did you mean {Spelling.Nearest(word, command.Options.Select(known => known.Name))}?): see '{help}'."
            : $"'{word}' belongs to no option: quote a value that has spaces or a *, and see '{help}'.";
    }
}
