using System.ComponentModel.DataAnnotations;

namespace TaskQuant.Formats;

/// <summary>Which task to load, and how to read it if it is a recording.</summary>
internal sealed record TaskOptions
{
    [Display(Prompt = "NAME|FILE", Description =
        "isi-2, isi-8, eigen-2, eigen-4, mimo-channel, mimo-symbols, a model file or a recording")]
    public string Task { get; init; } = "isi-2";

    [Display(Prompt = "COLUMNS", Description =
        "A recording's target columns: names, patterns with *, positions from 1, or FIRST..LAST")]
    public string? Targets { get; init; }

    [Display(Prompt = "COLUMN", Description = "In place of --targets: a column of labels, in words or numbers")]
    public string? Classes { get; init; }

    [Display(Prompt = "COLUMNS", Description = "Its input columns [default: every other numeric one]")]
    public string? Inputs { get; init; }

    [Display(Prompt = "VALUE", Description = "A value that means \"missing\", such as -200; repeatable")]
    public string[] Missing { get; init; } = [];

    [Display(Prompt = "FILE", Description = "More columns for the recording, row by row; repeatable")]
    public string[] Join { get; init; } = [];

    [Display(Prompt = "FIRST..LAST", Description = "Only these rows, as an editor numbers them; the header is kept")]
    public string? Rows { get; init; }

    [Display(Description = "Drop and count the rows that would be refused")]
    public bool SkipBadRows { get; init; }

    [Display(Prompt = "SHARE|FILE", Description =
        "The rows kept out of the design and played: a share from the end, or a second file [default: 0.25]")]
    public string? Holdout { get; init; }

    [Display(Description = "Hold out a random share of the rows, the same each time, in place of the last ones")]
    public bool Shuffle { get; init; }

    [Display(Description = "Weigh each target by the inverse of its variance")]
    public bool Standardize { get; init; }

    [Display(Prompt = "NAME|N", Description = "A workbook's sheet")]
    public string? Sheet { get; init; }

    [Display(Prompt = "MARK", Description = "What separates a table's cells, where the file leaves it open")]
    public string? Delimiter { get; init; }

    [Display(Prompt = "MARK", Description = "The decimal mark, likewise")]
    public string? Decimal { get; init; }

    [Display(Prompt = "NAME", Description = "The text encoding, likewise")]
    public string? Encoding { get; init; }

    [Display(Prompt = "N", Description = "The line that holds the column names, likewise; 0 for none")]
    [Range(0, int.MaxValue)]
    public int? HeaderRow { get; init; }

    [Display(Prompt = "first|last", Description = "Which column has no name, if the header is short")]
    public string? Unnamed { get; init; }

    [Display(Description = "A frame is a column of the file, not a row; false says that it is a row")]
    public bool? Transpose { get; init; }

    /// <summary>Whether the columns are chosen by their positions alone.</summary>
    internal bool ChoosesByPosition =>
        !string.IsNullOrWhiteSpace(Targets) && $"{Targets}{Inputs}".All(c => char.IsAsciiDigit(c) || ",. ".Contains(c));
}
