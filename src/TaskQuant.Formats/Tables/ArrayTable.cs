namespace TaskQuant.Formats;

/// <summary>Sets the variables of a NumPy or MATLAB file side by side, as one table.</summary>
internal static class ArrayTable
{
    /// <param name="targets">If it starts with a variable's name, that variable gives the number of frames.</param>
    public static FileTable Of(string path, IReadOnlyList<Variable> variables, string? targets)
    {
        if (variables.Count == 0)
            throw new InputException($"{path} has no variables. Save it again.");

        string? firstTarget = targets?.Split(',')[0].Trim();
        Variable leader = variables.FirstOrDefault(variable => variable.Name == firstTarget)
            ?? variables.MaxBy(variable => variable.Values.Length)!;
        int rows = leader.Usable(path).IsVector ? leader.Values.Length : leader.Rows;
        if (rows == 0)
            throw new InputException($"In {path}, {leader.Name} is empty. Save it again with a frame in each row.");

        // A variable with a frame in each column is turned, where the others leave no doubt.
        Variable[] used = [.. variables.Where(variable =>
            variable.Problem is null && (variable.Rows == rows || variable.Columns == rows))];
        Limits.CheckTable(path, rows, used.Sum(variable => (long)variable.Values.Length / rows));
        Column[] columns = [.. used.SelectMany(variable => ColumnsOf(variable, rows))
            .Select((column, i) => column with { Position = i + 1 })];
        return new FileTable(path, Column.NamedApart(columns), rows, row => row + 1)
        {
            Form = [Wording.List(used.Select(variable => $"{variable.Name} {variable.Size}"
                + (variable.Rows == rows || variable.IsVector ? "" : " transposed")))],
            Unused = [.. variables.Except(used).Select(Excused)],
        };

        Variable Excused(Variable variable) => Variable.Unusable(variable.Name, variable.Problem
            ?? $"is {variable.Size}, while {leader.Name} has {rows:N0} rows. Save each with a frame in each row");
    }

    private static IEnumerable<Column> ColumnsOf(Variable variable, int rows)
    {
        double[] values = variable.Values;
        int count = values.Length / rows;
        (int rowStep, int columnStep) = variable.Rows == rows ? (count, 1) : (1, rows);
        return Enumerable.Range(0, count).Select(i =>
        {
            double At(int row) => values[row * rowStep + i * columnStep];
            return new Column(0, count == 1 ? variable.Name : $"{variable.Name}_{i + 1}", At)
            {
                Variable = variable.Name,
                Numbers = Enumerable.Range(0, rows).Count(row => !double.IsNaN(At(row))),
            };
        });
    }
}
