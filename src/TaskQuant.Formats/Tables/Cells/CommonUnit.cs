namespace TaskQuant.Formats;

/// <summary>
/// The unit in which most of a column's cells can be read. A unit that all share leaves the numbers as they are
/// written; prefixes that differ are multiplied out.
/// </summary>
internal sealed class CommonUnit
{
    private const double NearlyAll = 0.9;

    private readonly Dictionary<string, Reading> readings;

    /// <param name="counts">How many cells have each unit. Plain numbers have the empty one.</param>
    /// <param name="words">How many cells are text.</param>
    /// <param name="spaced">Whether a space stands before the units: 5 m throughout is metres, and 5m is milli.</param>
    public CommonUnit(Dictionary<string, int> counts, int words, bool spaced)
    {
        // Sample names such as 1a and 1b also end in a letter, so an unknown unit must be on nearly every cell.
        int cells = counts.Values.Sum() + words;
        bool IsUnit(string unit) =>
            unit is "" or Units.OfTruth || Units.IsKnown(unit) || counts.GetValueOrDefault(unit) >= NearlyAll * cells;

        // Beside 5 mV, 4.7K or 50%, a plain 2 could mean two things.
        bool TakesPlain(string unit) => unit is not ("K" or "%" or Units.OfTruth) && Units.Unprefixed(unit) == unit
            && !counts.Keys.Any(other => other != unit && Units.Unprefixed(other) == unit);
        Reading ReadingOf(string written, string unit) =>
            written == unit || (written == "" && TakesPlain(unit)) ? Reading.AsWritten
            : Units.Unprefixed(written) == unit ? Reading.Prefixed
            : Reading.None;

        IEnumerable<string> candidates = [.. counts.Keys, .. counts.Keys.Select(Units.Unprefixed), ""];
        Name = (spaced && !counts.ContainsKey("") ? candidates : candidates.Prepend("")).Where(IsUnit)
            .MaxBy(unit => counts.Where(entry => ReadingOf(entry.Key, unit) != Reading.None).Sum(it => it.Value))!;
        readings = counts.Keys.ToDictionary(written => written, written => ReadingOf(written, Name));
    }

    private enum Reading { None, AsWritten, Prefixed }

    public string Name { get; }

    /// <summary>The value in the common unit, or NaN.</summary>
    public double Convert(double value, string written) => readings[written] switch
    {
        Reading.AsWritten => value,
        Reading.Prefixed => Units.WithoutPrefix(value, written),
        _ => double.NaN,
    };
}
