namespace TaskQuant.Formats;

/// <summary>A file's columns of numbers, before any are chosen.</summary>
/// <param name="RowNumber">The number that the user's editor or spreadsheet gives a row.</param>
internal sealed record FileTable(string Path, IReadOnlyList<Column> Columns, int Rows, Func<int, int> RowNumber)
{
    /// <summary>How the file turned out to be written, in a few words for each finding.</summary>
    public IReadOnlyList<string> Form { get; init; } = [];

    /// <summary>Rows, such as totals, that have a word in a first column of numbers or dates.</summary>
    public IReadOnlySet<int> LabelledRows { get; init; } = new HashSet<int>();

    /// <summary>The variables of the file that are not columns, each with the reason.</summary>
    public IReadOnlyList<Variable> Unused { get; init; } = [];

    public static FileTable Read(string path, TaskOptions options) => InputFile.Read(path, (file, kind) => kind switch
    {
        FileKind.Text => TextTable.Read(file, path, options),
        FileKind.Workbook => Workbook.Read(file, path, options),
        _ => ArrayTable.Of(path, ArrayFile.Read(path), options.Targets),
    });
}

/// <param name="Position">From 1, as the user counts.</param>
/// <param name="Heading">The name in the file, which may be empty or repeated.</param>
/// <param name="At">The number in a row, or NaN.</param>
internal sealed record Column(int Position, string Heading, Func<int, double> At)
{
    /// <summary>A name that no other column has.</summary>
    public string Name { get; init; } = Heading;

    /// <summary>The array that the column is part of.</summary>
    public string? Variable { get; init; }

    public int Numbers { get; init; }

    /// <summary>How many cells are neither numbers nor gaps.</summary>
    public int Texts { get; init; }

    public (int RowNumber, string Text)? FirstText { get; init; }

    public bool IsNumeric => Numbers > Texts;

    public static Column[] NamedApart(IReadOnlyList<Column> columns)
    {
        ILookup<string, Column> byHeading = columns.ToLookup(column => column.Heading);
        return [.. columns.Select(column => column with
        {
            Name = column.Heading.Length == 0 ? $"column{column.Position}"
                : byHeading[column.Heading].Count() > 1 ? $"{column.Heading}#{column.Position}"
                : column.Heading,
        })];
    }
}
