using System.CommandLine;

namespace TaskQuant.Hil;

/// <summary>A command whose flags are settings.</summary>
internal static class SettingsCommand
{
    /// <param name="topics">The command takes all of these settings, and the named <paramref name="others"/>.</param>
    public static Command Create(
        string name, string help, Topic topics, string[] others, Func<SettingsSource, ParseResult, int> action)
    {
        var command = new Command(name, help);
        var config = new Option<string>("--config")
        {
            Description = "The settings file [default: appsettings.json]",
            HelpName = "FILE",
        };
        Dictionary<string, Option> options = Setting.All
            .Where(setting => (setting.Topic & topics) != 0 || others.Contains(setting.Name))
            .ToDictionary(setting => setting.Name, setting => setting.ToOption());
        foreach (Option option in options.Values.Append(config))
            command.Add(option);

        command.SetAction(parsed =>
        {
            Dictionary<string, string[]> flags = options
                .Where(flag => parsed.GetResult(flag.Value) is { Implicit: false })
                .ToDictionary(flag => flag.Key, flag => Texts(parsed, flag.Value));
            return action(new SettingsSource(flags, parsed.GetValue(config)), parsed);
        });
        return command;
    }

    private static string[] Texts(ParseResult parsed, Option option) => option is Option<bool> toggle
        ? [parsed.GetValue(toggle).ToString()]
        : parsed.GetValue((Option<string[]>)option)!;
}
