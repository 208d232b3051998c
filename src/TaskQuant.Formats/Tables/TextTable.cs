using System.Text;

namespace TaskQuant.Formats;

/// <summary>Reads delimited text, LabVIEW's .lvm included, finding out how it was written.</summary>
internal static class TextTable
{
    // In order of preference, where two split a file equally well.
    private static readonly (char Mark, string Name)[] Delimiters =
        [('\t', "tab"), (';', "semicolon"), ('|', "bar"), (',', "comma"), (' ', "space")];

    public static FileTable Read(Stream file, string path, TaskOptions options)
    {
        Encoding encoding = TextEncoding.Of(file, options.Encoding);
        string start = StartOf(file, encoding);
        if (start.Contains('\0'))
        {
            throw new InputException(
                $"{path} is not text, .xlsx, .npy, .npz or .mat. Export it as CSV, or name its --encoding.");
        }

        bool isLabView = start.StartsWith("LabVIEW Measurement", StringComparison.Ordinal);
        IEnumerable<CellRow> RowsOf(DelimitedRows text) =>
            options.HeaderRow > 0 ? text.Read().SkipWhile(row => row.Line < options.HeaderRow)
            : isLabView ? WithoutSegmentHeaders(text.Read())
            : text.Read();

        // What is read up to a stray quote is thrown away, and read again with quotes as plain characters.
        T Reading<T>(char delimiter, Func<IEnumerable<CellRow>, T> read)
        {
            var text = new DelimitedRows(file, path, encoding, delimiter);
            try
            {
                return read(RowsOf(text));
            }
            catch (StrayQuoteException)
            {
                return read(RowsOf(text with { Quoted = false }));
            }
        }

        (char mark, string name) = options.Delimiter is { } given
            ? Named(given)
            : Delimiters.MaxBy(candidate => Reading(candidate.Mark, rows => Merit(CellRow.Head(rows), candidate.Mark)));
        return Reading(mark, rows =>
        {
            char decimalMark = DecimalMark.Of(rows, mark, options.Decimal, path);
            var cells = new CellReader(decimalMark, options.Missing);
            FileTable table = TableBuilder.Build(path, rows, cells, options.HeaderRow, mark);
            string form = $"{name}-separated" + (decimalMark == ',' ? ", decimal commas" : "")
                + (encoding.CodePage == 1252 ? ", Windows-1252" : "");
            return table with { Form = [form, .. table.Form] };
        });
    }

    private static string StartOf(Stream file, Encoding encoding)
    {
        using StreamReader text = TextEncoding.Rewind(file, encoding);
        var start = new char[256];
        return new string(start, 0, text.ReadBlock(start));
    }

    // The right delimiter sets the most digits apart as numbers. Spaces also do that inside text, so they count less.
    private static int Merit(List<CellRow> head, char delimiter)
    {
        int digits = 0;
        foreach (CellRow row in head.Where(row => row.Count > 1))
        {
            for (int i = 0; i < row.Filled; i++)
            {
                if (double.IsNaN(CellReader.Parse(row[i], '.')) && double.IsNaN(CellReader.Parse(row[i], ',')))
                    continue;
                foreach (char c in row[i])
                    digits += char.IsAsciiDigit(c) ? 1 : 0;
            }
        }

        return digits * (delimiter == ' ' ? 2 : 3);
    }

    // A measurement file may repeat its header for each segment. Only the first row of names is wanted.
    private static IEnumerable<CellRow> WithoutSegmentHeaders(IEnumerable<CellRow> rows)
    {
        bool named = false;
        foreach (CellRow row in rows)
        {
            bool names = !named && row[0] is "X_Value";
            named |= names;
            if (names || row[0] is not [>= 'A' and <= 'Z' or '*', ..] || row[0] is "NaN")
                yield return row;
        }
    }

    private static (char, string) Named(string option)
    {
        foreach ((char mark, string name) in Delimiters)
        {
            if (option.Replace(@"\t", "\t") == $"{mark}" || option.Equals(name, StringComparison.OrdinalIgnoreCase))
                return (mark, name);
        }

        throw new InputException($"--delimiter is comma, semicolon, tab, bar or space, not {Wording.Quote(option)}.");
    }
}
