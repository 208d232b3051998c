namespace TaskQuant.Formats;

/// <summary>Divides a file's data where the units change or another table starts. Only one part can be read.</summary>
internal sealed class Parts
{
    private const int LargeFooter = 10;

    private readonly List<Part> parts = [];
    private Part own = new(0, "");
    private Part? foreign;

    /// <summary>The row from which the present rows belong to another table, if they do.</summary>
    public int? ForeignFrom => foreign?.Start;

    public void UnitsChange(int line, string cause) => own = new Part(line, cause);

    /// <param name="fits">Whether its rows would pass for the first table's.</param>
    public void AnotherTable(int line, string cause, bool fits) => foreign = new Part(line, cause) { Fits = fits };

    /// <summary>Goes back to the first table, if the other could be told from it or the header is repeated.</summary>
    public void Resume(bool byHeader) => foreign = byHeader || foreign?.Fits == false ? null : foreign;

    public void Count(int line)
    {
        Part part = foreign ?? own;
        if (part.Rows++ == 0)
        {
            part.First = line;
            parts.Add(part);
        }

        part.Last = line;
    }

    /// <summary>A small table of another shape is a footer. Between any others, only the user can choose.</summary>
    public void RequireOne(string path)
    {
        Part[] rivals = [.. parts.Where(part => part.Fits || part.Rows > Math.Max(LargeFooter, parts[0].Rows / 2))];
        if (rivals.Length < 2)
            return;

        Part[] largest = [.. rivals.OrderByDescending(part => part.Rows).Take(2)];
        throw new InputException(
            $"In {path}, {rivals[1].Cause}. Choose one part: give "
            + string.Join(", or ", largest.Select(part =>
                $"--rows {part.First}..{part.Last} for {Wording.Count(part.Rows, "row")}"))
            + ".");
    }

    private sealed class Part(int start, string cause)
    {
        public int Start => start;

        public string Cause => cause;

        public bool Fits { get; init; } = true;

        public int First { get; set; }

        public int Last { get; set; }

        public int Rows { get; set; }
    }
}
