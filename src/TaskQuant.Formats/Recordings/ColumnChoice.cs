namespace TaskQuant.Formats;

/// <summary>Which columns of a table are the inputs and the targets, and why each of the others is neither.</summary>
internal sealed record ColumnChoice(Column[] Inputs, Column[] Targets, ILookup<string, string> LeftOut)
{
    public static ColumnChoice Of(FileTable table, string? inputList, string? targetList)
    {
        if (string.IsNullOrWhiteSpace(targetList))
        {
            throw new InputException(
                $"{table.Path} is a recording: say with --targets which columns to estimate. "
                + ColumnSelector.Inventory(table));
        }

        Column[] targets = new ColumnSelector(table, "--targets").Select(targetList, column => column.IsNumeric);
        HashSet<Column> taken = [.. targets];
        bool IsFree(Column column) => column.IsNumeric && !taken.Contains(column);
        bool byDefault = inputList?.Trim() is null or "" or "*";
        Column[] inputs = byDefault
            ? [.. table.Columns.Where(column => IsFree(column) && !IndexColumns.IsIndex(column, table.Rows))]
            : new ColumnSelector(table, "--inputs").Select(inputList!, IsFree);
        taken.UnionWith(inputs);

        string Reason(Column column) =>
            column is { Numbers: 0, Texts: 0 } ? "empty"
            : !column.IsNumeric ? "text or dates"
            : byDefault ? "index or time"
            : "not asked for";
        ILookup<string, string> leftOut = table.Columns.Where(column => !taken.Contains(column))
            .Select(column => (Reason: Reason(column), column.Name))
            .Concat(table.Unused.Select(variable => (Reason: "not a real number for each frame", variable.Name)))
            .ToLookup(entry => entry.Reason, entry => entry.Name);
        var choice = new ColumnChoice(inputs, targets, leftOut);
        if (inputs.Length > 0)
            return choice;

        throw new InputException(table.Unused.Count > 0
            ? $"{table.Path} has no inputs beside the targets: {table.Unused[0].Name} {table.Unused[0].Problem}."
            : $"{table.Path} has no inputs beside the targets. Name them with --inputs."
                + (leftOut.Count > 0 ? $" {choice.DescribeLeftOut()}." : ""));
    }

    /// <summary>The same columns in a second file, by name.</summary>
    public ColumnChoice In(FileTable other)
    {
        var selector = new ColumnSelector(other, "--holdout");
        ILookup<string, Column> byName = other.Columns.ToLookup(column => column.Name);
        Column Match(Column column) =>
            byName[column.Name].FirstOrDefault() ?? (selector.Named(column.Name) is [var only] ? only : null)
            ?? throw new InputException(
                $"--holdout: {other.Path} has no column '{column.Name}', and needs every input and target. "
                + ColumnSelector.Inventory(other));
        return this with { Inputs = [.. Inputs.Select(Match)], Targets = [.. Targets.Select(Match)] };
    }

    public IEnumerable<string> Describe()
    {
        yield return $"Inputs ({Inputs.Length:N0}): {Wording.List(Inputs.Select(column => column.Name))}";
        yield return $"Targets ({Targets.Length:N0}): {Wording.List(Targets.Select(column => column.Name))}";
        if (Inputs.Intersect(Targets).Select(column => column.Name).ToArray() is [_, ..] both)
            yield return $"Both an input and a target: {Wording.List(both)}";
        if (LeftOut.Count > 0)
            yield return DescribeLeftOut();
    }

    private string DescribeLeftOut() =>
        "Left out: " + string.Join("; ", LeftOut.Select(names => $"{Wording.List(names, most: 6)} ({names.Key})"));
}
