using System.Text;

namespace TaskQuant.Formats.Tests;

/// <summary>A known table, written with a random mix of the quirks that loggers and people add.</summary>
internal sealed class QuirkyFile
{
    private readonly Random random;
    private readonly List<List<string>> rows;
    private readonly string delimiter;
    private readonly bool isSheet;
    private List<string> header;
    private string ending = "\n";

    public QuirkyFile(int seed)
    {
        random = new Random(seed);
        int width = random.Next(3, 8);
        Names = [.. Enumerable.Range(1, width - 1).Select(i => $"ch{i}"), "load"];
        Values = [.. Enumerable.Range(0, random.Next(24, 70)).Select(_ =>
            Enumerable.Range(0, width).Select(i => random.Next(-40_000, 40_000) / 1e4 + i).Select(Rounded).ToArray())];
        (header, rows) = ([.. Names], [.. Values.Select(row => row.Select(Written).ToList())]);
        isSheet = OneIn(4);
        delimiter = isSheet ? "," : Any(",", ";", "\t", "|", " ");

        DressCells();
        bool labelled = OneIn(3);
        if (labelled)
            AddFirstColumn();
        if (!isSheet && OneIn(5))
            AddUnnamedColumn(mayBeFirst: !labelled);
        Lines = [header, .. rows];
        if (OneIn(8) && header.Count == rows[^1].Count)
        {
            Lines = [.. header.Select((_, i) => Lines.Select(line => line[i]).ToList())];
            return;
        }

        Interrupt();
        End(labelled && UnnamedEnd is null);
        if (OneIn(4))
            Lines.InsertRange(0, [["Bench"], ["Gain", "10"], []]);
    }

    public string[] Names { get; }

    public double[][] Values { get; }

    /// <summary>What the user knows: which column has no name.</summary>
    public string? UnnamedEnd { get; private set; }

    public List<List<string>> Lines { get; }

    public string Text => string.Join('\n', Lines.Select(line => string.Join(delimiter, line))) + ending;

    public byte[] Bytes()
    {
        if (isSheet)
        {
            string cells = Text.TrimEnd();
            byte[] book = Samples.Workbook(("Sheet", Samples.Sheet(cells.Replace("<", "&lt;"))));
            return Lines[^1].Count > 26 || OneIn(3) ? XlsSample.Of(cells) : OneIn(2) ? Samples.Strict(book) : book;
        }

        string text = delimiter != "," && OneIn(3) ? Text.Replace('.', ',') : Text;
        byte[] bytes = Encoding.UTF8.GetBytes(OneIn(3) ? text.ReplaceLineEndings("\r\n") : text);
        return OneIn(8) ? Samples.Gzip(bytes) : bytes;
    }

    private void DressCells()
    {
        int column = random.Next(Names.Length), style = random.Next(8);
        string unit = Any(" V", "V", " kPa", "%");
        foreach ((List<string> row, double[] values) in rows.Zip(Values))
        {
            string small = $"{1000 * values[column]:F1}m";
            row[column] = style == 0 ? row[column] + unit
                : style == 1 && Math.Abs(values[column]) < 1 ? small
                : style == 2 ? (Math.Abs(values[column]) < 2 ? small : row[column]) + "V"
                : row[column];
        }
    }

    private void AddFirstColumn()
    {
        int kind = random.Next(5);
        header.Insert(0, new[] { "time", "sample", "sample", "packet", "when" }[kind]);
        string[] Cells(int i) =>
        [
            $"{i * 0.5:F1}", $"S{i}", i % 4 == 0 ? $"Pure{i}" : $"{i}", $"{(i + 240) % 256}",
            $"12:{i / 60:00}:{i % 60:00}",
        ];
        foreach ((int i, List<string> row) in rows.Index())
            row.Insert(0, Cells(i)[kind]);
    }

    private void AddUnnamedColumn(bool mayBeFirst)
    {
        UnnamedEnd = mayBeFirst && OneIn(2) ? "first" : "last";
        bool counts = UnnamedEnd == "first" && OneIn(2);
        foreach ((int i, List<string> row) in rows.Index().Skip(!counts && OneIn(2) ? random.Next(3, 18) : 0))
            row.Insert(UnnamedEnd == "first" ? 0 : row.Count, counts ? $"{i + 1}" : Written(20 + random.NextDouble()));
    }

    // Every line that is put in is extra, so the table stays what it was.
    private void Interrupt()
    {
        void Insert(List<string> line) => Lines.Insert(random.Next(1, Lines.Count), line);
        List<string> Spoilt(string mark) => [.. rows[^1].Select((cell, i) => i == rows[^1].Count - 2 ? mark : cell)];
        if (UnnamedEnd is null && OneIn(4))
        {
            // A second run of the logger, with its columns in another order or one more of them.
            int from = random.Next(4, rows.Count - 4), change = random.Next(3);
            Lines.Insert(from, [.. header]);
            foreach ((int i, List<string> line) in Lines.Skip(from).Index())
            {
                if (change == 1)
                    (line[^1], line[^2]) = (line[^2], line[^1]);
                if (change == 2)
                    line.Insert(1, i == 0 ? "temp" : Written(20 + random.NextDouble()));
            }

            return;
        }

        if (OneIn(4))
            Insert(OneIn(2) ? ["#", "paused", "at", "12"] : Any<List<string>>([], ["Restarted"]));
        for (int marks = OneIn(4) ? random.Next(1, 3) : 0; marks > 0; marks--)
            Insert(Spoilt(Any("OVER", "<0.01", "-1.#IND", "NaN")));
        if (!isSheet && OneIn(8) && UnnamedEnd is null)
            Insert([.. rows[0][..2], .. rows[1]]);
        if (!isSheet && OneIn(6))
            rows[random.Next(rows.Count - 1)][^1] += " # bumped";
    }

    private void End(bool hasLabels)
    {
        List<string> Statistic(string label, Func<IEnumerable<double>, double> of) => [.. header.Select(name =>
            Names.Contains(name) ? Written(of(Values.Select(row => row[Array.IndexOf(Names, name)]))) : label)];
        bool plain = Lines.Count == rows.Count + 1 && UnnamedEnd is null;
        switch (random.Next(8))
        {
            case 0 when plain:
                Lines.Add(Statistic("Total", Enumerable.Sum));
                if (hasLabels)
                    Lines.Add(Statistic("Max", Enumerable.Max));
                break;
            case 1: Lines.AddRange([[], ["End"], ["Samples", $"{rows.Count}"]]); break;
            case 2:
                Lines.AddRange([[], [.. rows[^1].Select((_, i) => $"stat{i}")]]);
                Lines.AddRange(rows[^3..].Select(row => rows[^1].Select(_ => Written(random.NextDouble())).ToList()));
                break;
            case 3 when !isSheet:
                Lines.Add([.. rows[^1][..random.Next(1, header.Count)], "1"]);
                ending = "";
                break;
            case 4: ending = ""; break;
        }
    }

    private static double Rounded(double value) => Math.Round(value, 4);

    private static string Written(double value) => $"{value:F4}";

    private bool OneIn(int count) => random.Next(count) == 0;

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
