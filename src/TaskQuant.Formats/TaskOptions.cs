namespace TaskQuant.Formats;

/// <summary>Which task to load, and how to read it if it is a recording. Each is the flag of the same name.</summary>
internal sealed record TaskOptions
{
    /// <summary>A built-in task's name, or the path of a model file or a recording.</summary>
    public required string Task { get; init; }

    public string? Inputs { get; init; }

    public string? Targets { get; init; }

    /// <summary>A number or a word that marks a gap.</summary>
    public string? Missing { get; init; }

    /// <summary>A share of the rows, or the path of a second recording.</summary>
    public string? Holdout { get; init; }

    /// <summary>A workbook's sheet, by name or by position from 1.</summary>
    public string? Sheet { get; init; }

    public bool Standardize { get; init; }

    /// <summary>comma, semicolon, tab, bar or space, or that character.</summary>
    public string? Delimiter { get; init; }

    /// <summary>point or comma, or that character.</summary>
    public string? Decimal { get; init; }

    public string? Encoding { get; init; }

    /// <summary>The row of the file that names the columns, from 1; or 0 if none does.</summary>
    public int? HeaderRow { get; init; }
}
