using System.Text.RegularExpressions;

namespace TaskQuant.Formats;

/// <summary>Recognises a column that counts rows or tells the time. As an input it would only fit a drift.</summary>
internal static partial class IndexColumns
{
    private const int FewestForSteps = 8;

    // Times are often printed with fewer digits than their step has.
    private const double StepTolerance = 0.02;

    // T may be a temperature and x a signal, so such names count only on a column that never falls.
    public static bool IsIndex(Column column, int rows)
    {
        if (CertainName().IsMatch(column.Heading))
            return true;

        IEnumerable<double> values = Enumerable.Range(0, rows).Select(column.At).Where(double.IsFinite);
        IEnumerable<double> steps = values.Zip(values.Skip(1), (before, after) => after - before);
        double first = steps.FirstOrDefault();
        bool likely = column.Heading.Length == 0 ? column.Position == 1 : LikelyName().IsMatch(column.Heading);
        return likely
            ? steps.All(step => step >= 0) && steps.Any(step => step > 0)
            : rows >= FewestForSteps && first > 0 && steps.All(step => Math.Abs(step - first) <= StepTolerance * first);
    }

    [GeneratedRegex(
        @"^(time|timestamp|date|datetime|index|id|row|x_value|unnamed: 0|year|month|day|hour|minute|second)"
        + @"( ?[\[(].*|#\d+)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex CertainName();

    [GeneratedRegex(
        @"^([tnxki#]|n[or]\.?|s|ts|ms|idx)(?![a-z0-9])"
        + "|time|date|zeit|index|sample|frame|record|count|seq|epoch|tick|sec|millis|elapsed|_id$",
        RegexOptions.IgnoreCase)]
    private static partial Regex LikelyName();
}
