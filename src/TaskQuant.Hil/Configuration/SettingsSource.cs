using System.Text.Json;
using Microsoft.Extensions.Configuration;

namespace TaskQuant.Hil;

/// <summary>Reads the settings: a flag beats the environment, which beats the file.</summary>
/// <param name="flags">The text that the command line gave, by setting.</param>
/// <param name="config">The file that --config named.</param>
internal sealed class SettingsSource(IReadOnlyDictionary<string, string[]> flags, string? config)
{
    public const string Section = "TaskQuant";

    private const string DefaultFile = "appsettings.json";

    public string FilePath { get; } =
        config ?? (File.Exists(DefaultFile) ? DefaultFile : Path.Combine(AppContext.BaseDirectory, DefaultFile));

    /// <summary>Reads the file and the environment afresh each time.</summary>
    public Settings Load()
    {
        var origins = new Dictionary<string, Origin>();
        var settings = new Settings { Origins = origins };
        Dictionary<string, string[]> fromFile = Values(ReadFile(), $"in {FilePath}");
        Dictionary<string, string[]> fromEnvironment = Values(
            new ConfigurationBuilder().AddEnvironmentVariables().Build(), "in the environment");
        foreach (Setting setting in Setting.All)
        {
            string name = setting.Name;
            void Take(Origin origin, string[] texts, string source)
            {
                setting.Assign(settings, texts, source);
                origins[name] = origin;
            }

            if (flags.TryGetValue(name, out string[]? given))
                Take(Origin.Flag, given, setting.Flag);
            else if (fromEnvironment.TryGetValue(name, out given))
                Take(Origin.Environment, given, $"{Section}__{name} in the environment");
            else if (fromFile.TryGetValue(name, out given))
                Take(Origin.File, given, $"'{name}' in {FilePath}");
        }

        string?[] read = [settings.Task, settings.Holdout, settings.Design, FilePath];
        return settings.Out is string written && read.Any(path => File.Exists(path) && SameFile(path, written))
            ? throw new InputException($"--out {written} would overwrite a file that this command reads: name another.")
            : settings;
    }

    private static bool SameFile(string one, string other) => Path.GetFullPath(one) == Path.GetFullPath(other);

    private IConfigurationRoot ReadFile()
    {
        if (config is null && !File.Exists(FilePath))
            return new ConfigurationBuilder().Build();
        try
        {
            using FileStream stream = File.OpenRead(FilePath);
            IConfigurationRoot file = new ConfigurationBuilder().AddJsonStream(stream).Build();
            IConfigurationSection? stray = file.GetChildren().FirstOrDefault(part => !Belongs(part));
            return stray is null ? file : throw new InputException(
                $"'{stray.Key}' in {FilePath} is not a setting: they go inside \"{Section}\": {{ ... }}, " +
                $"where the nearest is '{Nearest(stray.Key)}'.");
        }
        catch (Exception error) when (error is JsonException or FormatException)
        {
            string cause = error is JsonException { LineNumber: long line }
                ? $"line {line + 1} is not valid JSON"
                : error.Message.TrimEnd('.');
            throw new InputException($"The settings in {FilePath} cannot be read ({cause}): mend the file.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot read the settings file '{FilePath}': check its path and permissions.", error);
        }
    }

    private static bool Belongs(IConfigurationSection part) => part.Key == "$schema"
        || (part.Key.Equals(Section, StringComparison.OrdinalIgnoreCase) && string.IsNullOrEmpty(part.Value));

    private static Dictionary<string, string[]> Values(IConfiguration layer, string place)
    {
        var values = new Dictionary<string, string[]>(StringComparer.OrdinalIgnoreCase);
        foreach (IConfigurationSection entry in layer.GetSection(Section).GetChildren())
        {
            if (!Setting.All.Any(setting => setting.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase)))
            {
                throw new InputException(
                    $"'{entry.Key}' {place} is not a setting: did you mean '{Nearest(entry.Key)}'?");
            }

            // An empty list, an empty text and null all leave the setting alone.
            string[] texts = [.. entry.GetChildren().Select(item => item.Value).Prepend(entry.Value).OfType<string>()
                .Where(text => text != "")];
            if (texts.Length > 0)
            {
                values[entry.Key] = entry.Key.Equals(nameof(Settings.Fault), StringComparison.OrdinalIgnoreCase)
                    ? texts
                    : [string.Join(',', texts)];
            }
        }

        return values;
    }

    private static string? Nearest(string name) => Spelling.Nearest(name, Setting.All.Select(setting => setting.Name));
}
