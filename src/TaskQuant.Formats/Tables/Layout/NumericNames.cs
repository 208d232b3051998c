namespace TaskQuant.Formats;

/// <summary>Tells a header with numbers for names, as wavelengths are, from a first row of data.</summary>
internal sealed class NumericNames
{
    private readonly RowPatterns rows;
    private readonly int row;
    private readonly (double Name, double[] Below)[] columns;

    public NumericNames(RowPatterns rows, int row)
    {
        (this.rows, this.row) = (rows, row);
        Below = [.. rows.Typical.Where(other => other > row && !rows.Head[other].SameAs(rows.Head[row]))];
        double[] Under(int i) => [.. Below.Select(other => rows.Value(other, i)).Where(double.IsFinite)];
        columns = [.. Enumerable.Range(0, rows.Filled).Select(i => (Name: rows.Value(row, i), Below: Under(i)))
            .Where(column => double.IsFinite(column.Name) && column.Below.Length > 0)];
    }

    private int[] Below { get; }

    private double[] Names => [.. columns.Select(column => column.Name)];

    private bool AreWholeOverFractions => Names.All(double.IsInteger) && Names.Distinct().Count() == columns.Length
        && columns.All(column => 2 * column.Below.Count(double.IsInteger) < column.Below.Length);

    private bool AreFarFromTheirColumns => 4 * columns.Count(column =>
        Math.Abs(column.Name - column.Below.Average()) > 2 * (column.Below.Max() - column.Below.Min()))
        >= 3 * columns.Length;

    /// <summary>For a row with a word over numbers: is it 850,852,fat, and not a reading such as 2.1,OVER?</summary>
    public bool HeadWords() =>
        Below.Length < RowPatterns.Several || AreEven(Names) || AreWholeOverFractions || AreFarFromTheirColumns;

    /// <summary>For a row that has numbers where the data has.</summary>
    public bool HeadNumbers(string path)
    {
        if (CountFromZero())
            return true;

        // A square table is a matrix, whose first row may well be in order.
        if (Below.Length < RowPatterns.Several || rows.Head.Count == rows.Filled || !AreInOrder(Names))
            return false;

        bool even = AreEven(Names), far = AreFarFromTheirColumns;
        bool enough = columns.Length > 3 || columns.Length < rows.Filled;
        if (far ? even || columns.Length >= RowPatterns.Several : even && enough && AreWholeOverFractions)
            return true;

        bool aloneEven = even && columns.Length > 3 && !Below.Any(other =>
            AreEven([.. Enumerable.Range(0, rows.Filled).Select(i => rows.Value(other, i)).Where(double.IsFinite)]));
        if (aloneEven && columns.Length >= 2 * RowPatterns.Several)
            return true;

        int line = rows.Head[row].Line;
        return aloneEven || (far && enough)
            ? throw new InputException(
                $"In {path}, row {line} ({rows.Head[row].Shown}) may be names or data. "
                + $"Give --header-row {line} if it is names, or --header-row 0 if it is data.")
            : false;
    }

    // 0,1,2,... as pandas names columns: beside an index, or over fractions.
    private bool CountFromZero()
    {
        IEnumerable<double> ValuesOf(int at) => Enumerable.Range(0, rows.Filled).Select(i => rows.Value(at, i));
        bool indexed = rows.Head[row][0].IsEmpty;
        return row + 1 < rows.Head.Count
            && ValuesOf(row).Skip(indexed ? 1 : 0).Index().All(name => name.Item == name.Index)
            && (indexed
                ? rows.Value(row + 1, 0) == 0
                : rows.Filled > 2 && rows.Head.Count > rows.Filled && !ValuesOf(row + 1).All(double.IsInteger));
    }

    private static IEnumerable<double> Steps(double[] names) => names.Zip(names.Skip(1), (one, next) => next - one);

    private static bool AreInOrder(double[] names) =>
        names.Length >= 3 && (Steps(names).All(step => step > 0) || Steps(names).All(step => step < 0));

    private static bool AreEven(double[] names) =>
        AreInOrder(names) && Steps(names).All(step => Math.Abs(step / (names[1] - names[0]) - 1) < 1e-3);
}
