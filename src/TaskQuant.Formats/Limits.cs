namespace TaskQuant.Formats;

/// <summary>The most that a file may hold. Each limit is checked before the memory is spent.</summary>
internal static class Limits
{
    public const long Mebibyte = 1 << 20;
    public const long FileBytes = 4096 * Mebibyte;
    public const long JsonBytes = 128 * Mebibyte;
    public const int Rows = 20_000_000;
    public const int Columns = 16_384;
    public const int Variables = 20_000;
    public const int Values = 1 << 27;

    /// <summary>Measurements pack tenfold or so; a small file that unpacks to gigabytes holds none.</summary>
    public static long UnpackedBytes(long fileBytes) =>
        Math.Clamp(200 * fileBytes, 256 * Mebibyte, (long)Values * sizeof(double));

    public static void CheckTable(string file, long rows, long columns)
    {
        if (columns > Columns)
        {
            throw new InputException(
                $"{file} has {columns:N0} columns, and the limit is {Columns:N0}. "
                + "A recording has a frame in each row; if this has one in each column, give --transpose.");
        }

        if (rows > Rows || rows * columns > Values)
        {
            throw new InputException(
                $"{file} is past the limit of {Rows:N0} rows or {Values:N0} cells. Save a part of it, and give that.");
        }
    }
}
