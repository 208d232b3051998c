using System.Text;

namespace TaskQuant.Formats.Tests;

/// <summary>Writes the least .xls workbook: BIFF8 records in the one stream of a compound file.</summary>
internal static class XlsSample
{
    private const int Sector = 512, EndOfChain = -2, Free = -1;

    /// <summary>A sheet from comma-separated lines.</summary>
    public static byte[] Of(string lines)
    {
        static byte[] Start(int kind) => Record(0x809, Shorts(0x600, kind, 0, 0, 0, 0, 0, 0));
        static byte[] Globals(int sheetAt) =>
            [.. Start(5), .. Record(0x85, [.. Ints(sheetAt), 0, 0, 1, 0, (byte)'S']), .. Record(0x0A, [])];
        IEnumerable<byte> cells = lines.Split('\n').SelectMany((line, row) => line.Split(',').SelectMany((cell, i) =>
            cell == "" ? []
            : double.TryParse(cell, out double number)
                ? Record(0x203, [.. Shorts(row, i, 0), .. BitConverter.GetBytes(number)])
                : Record(0x204, [.. Shorts(row, i, 0, cell.Length), 1, .. Encoding.Unicode.GetBytes(cell)])));
        return Compound([.. Globals(Globals(0).Length), .. Start(0x10), .. cells, .. Record(0x0A, [])]);
    }

    // Sector 0 chains the others, sector 1 is the directory, and a stream under 4,096 bytes would be kept elsewhere.
    private static byte[] Compound(byte[] records)
    {
        int sectors = Math.Max(8, records.Length / Sector + 1);
        static byte[] Padded(byte[] bytes, int length) => [.. bytes, .. new byte[length - bytes.Length]];
        static byte[] Entry(string name, byte kind, int child, int start, int size) =>
        [
            .. Padded(Encoding.Unicode.GetBytes(name), 64), .. Shorts(2 * name.Length + 2), kind, 1,
            .. Ints(Free, Free, child), .. new byte[36], .. Ints(start, size, 0),
        ];
        return
        [
            0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1, .. new byte[16], .. Shorts(0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0),
            .. Ints([0, 1, 1, 0, 4096, EndOfChain, 0, EndOfChain, 0, 0, .. Enumerable.Repeat(Free, 108)]),
            .. Ints([-3, EndOfChain, .. Enumerable.Range(3, sectors - 1), EndOfChain]),
            .. Ints([.. Enumerable.Repeat(Free, Sector / 4 - 2 - sectors)]),
            .. Padded(
                [.. Entry("Root Entry", 5, 1, EndOfChain, 0), .. Entry("Workbook", 2, Free, 2, sectors * Sector)],
                Sector),
            .. Padded(records, sectors * Sector),
        ];
    }

    private static byte[] Record(int kind, byte[] contents) => [.. Shorts(kind, contents.Length), .. contents];

    private static byte[] Shorts(params int[] words) => [.. words.SelectMany(it => BitConverter.GetBytes((ushort)it))];

    private static byte[] Ints(params int[] words) => [.. words.SelectMany(BitConverter.GetBytes)];
}
