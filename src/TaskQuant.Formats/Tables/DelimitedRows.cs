using System.Text;
using nietras.SeparatedValues;

namespace TaskQuant.Formats;

/// <summary>A quote that opens no cell, as in 12" pipe, has run cells or rows together.</summary>
internal sealed class StrayQuoteException : Exception;

/// <summary>Splits a text file into rows of cells, from its start each time that it is asked.</summary>
/// <param name="Delimiter">A space stands for any run of spaces and tabs.</param>
/// <param name="Quoted">Whether quotes hold a cell together.</param>
internal sealed record DelimitedRows(Stream File, string Path, Encoding Encoding, char Delimiter, bool Quoted = true)
{
    /// <summary>The rows that are not empty.</summary>
    public IEnumerable<CellRow> Read()
    {
        using StreamReader text = TextEncoding.Rewind(File, Encoding);
        using SepReader reader = Guard(() => new SepReaderOptions(new Sep(Delimiter))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !Quoted,
        }.From(text));

        var row = new CellRow();
        Func<bool> moveNext = reader.MoveNext;
        while (Guard(moveNext))
        {
            Fill(row, reader.Current);
            if (row.Filled > 0)
                yield return row;
        }
    }

    private void Fill(CellRow row, SepReader.Row source)
    {
        row.Restart(source.RowIndex == 0 ? 1 : source.LineNumberFrom); // Sep misnumbers a first row that is no header.
        for (int i = 0; i < source.ColCount && row.Count <= Limits.Columns; i++)
        {
            ReadOnlySpan<char> cell = source[i].Span.Trim();
            if (cell is ['"', .. var inner, '"'])
                row.Add(inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"").Trim() : inner.Trim());
            else if (Quoted && cell.Contains('"') && cell.ContainsAny(Delimiter, '\n', '\r'))
                throw new StrayQuoteException();
            else if (Delimiter == ' ')
                AddBetweenTabs(row, cell);
            else
                row.Add(cell);
        }
    }

    private static void AddBetweenTabs(CellRow row, ReadOnlySpan<char> text)
    {
        foreach (Range part in text.Split('\t'))
        {
            if (!text[part].IsEmpty && row.Count <= Limits.Columns)
                row.Add(text[part]);
        }
    }

    // Sep gives up on a row of over 16 million characters, which a quote that is never closed also makes.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException tooLong)
        {
            throw Quoted
                ? new StrayQuoteException()
                : new InputException(
                    $"{Path} has a line of over 16 million characters. A table has a frame on each line.", tooLong);
        }
    }
}
