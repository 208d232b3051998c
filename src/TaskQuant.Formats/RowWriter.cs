using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;

namespace TaskQuant.Formats;

/// <summary>Streams rows of numbers to CSV or .npy. Only a commit replaces an older file for good.</summary>
internal sealed class RowWriter : IDisposable
{
    private readonly string path;
    private readonly int columns;
    private readonly bool isNpy, isComplex;
    private readonly OutputFile output;
    private readonly FileStream file;

    private RowWriter(string path, IReadOnlyList<string> columnNames, bool isComplex)
    {
        this.isComplex = isComplex;
        (this.path, columns, isNpy) = (path, columnNames.Count, InputFile.HasEnding(path, ".npy"));
        output = new OutputFile(path);
        file = output.Stream;
        byte[] names = Encoding.UTF8.GetBytes(string.Join(',', columnNames.Select(Csv.Cell)) + "\n");
        OutputFile.Guard(path, () => file.Write(isNpy ? NpyHeader() : names));
    }

    public long Rows { get; private set; }

    /// <summary>If set, the last column is a place in this list, and CSV spells it out.</summary>
    public IReadOnlyList<string>? Labels { get; set; }

    /// <param name="isComplex">For .npy: each two columns are the parts of one complex number.</param>
    public static RowWriter Create(string path, IReadOnlyList<string> columnNames, bool isComplex = false) =>
        InputFile.HasEnding(path, ".csv") || InputFile.HasEnding(path, ".npy")
            ? new RowWriter(path, columnNames, isComplex)
            : throw new InputException(
                $"Rows are written as .csv or .npy, and {path} is neither. Change the ending of --out.");

    public void Write(ReadOnlySpan<double> row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, columns);
        try
        {
            if (isNpy)
                file.Write(MemoryMarshal.AsBytes(row));
            else
                WriteText(row);
            Rows++;
        }
        catch (Exception failure) when (OutputFile.IsRefusal(failure))
        {
            throw OutputFile.Unwritable(path, failure);
        }
    }

    private void Flush() => OutputFile.Guard(path, () =>
    {
        if (isNpy)
        {
            // The header has the same length whatever the count, so it is rewritten in place.
            file.Position = 0;
            file.Write(NpyHeader());
            file.Seek(0, SeekOrigin.End);
        }

        file.Flush();
    });

    /// <summary>Lets others read the rows so far, under the file's own name.</summary>
    public void Show()
    {
        Flush();
        output.Show();
    }

    public void Commit()
    {
        Flush();
        output.Commit();
    }

    public void Dispose() => output.Dispose();

    private byte[] NpyHeader() =>
        isComplex ? NpyFile.Header("<c16", [Rows, columns / 2]) : NpyFile.Header("<f8", [Rows, columns]);

    private void WriteText(ReadOnlySpan<double> row)
    {
        Span<byte> cell = stackalloc byte[32];
        for (int i = 0; i < row.Length; i++)
        {
            int length = 0;
            if (Labels is not null && i + 1 == row.Length)
                file.Write(Encoding.UTF8.GetBytes(Csv.Cell(Labels[(int)row[i]])));
            else if (double.IsFinite(row[i]))
                Utf8Formatter.TryFormat(row[i], cell, out length);
            cell[length] = (byte)(i + 1 < row.Length ? ',' : '\n');
            file.Write(cell[..(length + 1)]);
        }
    }
}
