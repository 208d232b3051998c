using System.CommandLine;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace TaskQuant.Hil;

/// <summary>One property of <see cref="Settings"/>: its flag, and how its text is read and checked.</summary>
internal sealed class Setting(PropertyInfo property, SettingAttribute about)
{
    public static IReadOnlyList<Setting> All { get; } = [.. typeof(Settings).GetProperties().SelectMany(property =>
        property.GetCustomAttributes<SettingAttribute>().Select(about => new Setting(property, about)))];

    public string Name => property.Name;

    public string Flag => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(Name);

    public Topic Topic => about.Topic;

    private Type Kind => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public object? ValueIn(Settings settings) => property.GetValue(settings);

    /// <summary>Takes text of any kind, so that flags, the environment and the file get the same checks.</summary>
    public Option ToOption() => property.PropertyType == typeof(bool)
        ? new Option<bool>(Flag) { Description = about.Help }
        : new Option<string[]>(Flag)
        {
            Description = about.Help,
            HelpName = about.Value,
            Arity = ArgumentArity.OneOrMore,
        };

    /// <param name="texts">A list takes all of them; anything else, the last.</param>
    /// <param name="source">What to call the setting in an error.</param>
    public void Assign(Settings settings, string[] texts, string source)
    {
        string last = texts.LastOrDefault("");
        property.SetValue(settings, Kind switch
        {
            _ when Kind == typeof(string[]) => texts,
            _ when Kind == typeof(double[]) =>
                texts.SelectMany(text => text.Split(',')).Select(text => Number(text, source)).ToArray(),
            _ when Kind == typeof(int[]) => last.Split(',').Select(text => (int)Whole(text, source)).ToArray(),
            _ when Kind == typeof(string) => last != "" ? last : throw Refusal(source, last, about.Value),
            _ when Kind == typeof(bool) => last.ToUpperInvariant() switch
            {
                "ON" or "TRUE" or "1" => true,
                "OFF" or "FALSE" or "0" => false,
                _ => throw Refusal(source, last, "on or off"),
            },
            _ when Kind == typeof(double) => Number(last, source),
            _ => Whole(last, source),
        });
    }

    private double Number(string text, string source) =>
        double.TryParse(text, NumberStyles.Float, null, out double value) && value >= about.Least && value <= about.Most
            ? value
            : throw Refusal(source, text, "a number" + Range(about.Least, about.Most));

    // Through decimal, which takes 1e6 and holds every 64-bit integer.
    private object Whole(string text, string source)
    {
        Type kind = Kind.GetElementType() ?? Kind;
        decimal least = kind == typeof(ulong) ? 0 : (decimal)Math.Max(about.Least, int.MinValue);
        decimal most = kind == typeof(ulong)
            ? ulong.MaxValue
            : (decimal)Math.Min(about.Most, kind == typeof(int) ? int.MaxValue : 1e18);
        return decimal.TryParse(text, NumberStyles.Float, null, out decimal value) && decimal.IsInteger(value)
            && value >= least && value <= most
            ? Convert.ChangeType(value, kind)
            : throw Refusal(
                source, text, "a whole number" + Range((double)least, value > most ? (double)most : about.Most));
    }

    private static string Range(double least, double most) =>
        least == double.MinValue ? "" : most == double.MaxValue ? $" of at least {least}" : $" from {least} to {most}";

    private static InputException Refusal(string source, string text, string wanted) =>
        new($"{source} is '{text}': give {wanted}.");
}
