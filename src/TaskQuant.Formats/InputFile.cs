using System.IO.Compression;

namespace TaskQuant.Formats;

internal enum FileKind { Text, Workbook, Npy, Npz, Mat }

/// <summary>Opens a user's file, tells its kind by its first bytes, and puts failures in the user's terms.</summary>
internal static class InputFile
{
    public static T Read<T>(string path, Func<FileStream, FileKind, T> read)
    {
        try
        {
            using FileStream file = Open(path);
            FileKind kind = KindOf(file, path);
            file.Position = 0;
            return read(file, kind);
        }
        catch (Exception damage) when (damage is InvalidDataException or EndOfStreamException)
        {
            throw Damaged(path, damage);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {failure.Message}", failure);
        }
    }

    public static FileKind KindOf(string path) => Read(path, (_, kind) => kind);

    public static InputException Damaged(string path, Exception cause) =>
        new($"{path} is damaged or cut short ({Wording.OneLine(cause.Message).TrimEnd('.')}). Save or copy it again.",
            cause);

    private static FileStream Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file in it.");
        if (!File.Exists(path))
        {
            throw new InputException(
                $"There is no file {path}. Check the path; the working folder is {Environment.CurrentDirectory}.");
        }

        // A logger or a spreadsheet may still have the file open.
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16);
    }

    private static FileKind KindOf(FileStream file, string path)
    {
        if (!file.CanSeek)
            throw new InputException($"{path} is a pipe or a device. Save its contents to a file, and give that.");
        if (file.Length == 0)
            throw new InputException($"{path} is empty. Export it again.");
        if (file.Length > Limits.FileBytes)
        {
            throw new InputException(
                $"{path} is past the limit of {Limits.FileBytes / Limits.Mebibyte:N0} MiB for a file. "
                + "Save a part of it, and give that.");
        }

        Span<byte> start = stackalloc byte[MatFile.HeaderBytes];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (start.StartsWith(NpyFile.Magic))
            return FileKind.Npy;
        if (start.StartsWith("PK\x03\x04"u8) || start.StartsWith("PK\x05\x06"u8))
            return KindOfArchive(file, path);
        if (MatFile.Starts(start))
            return FileKind.Mat;

        string? refusal = start switch
        {
            [0x1F, 0x8B, ..] => "is compressed with gzip. Unpack it first",
            [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "is an .xls workbook, or has a password. Save it as .xlsx or CSV, without one",
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] =>
                "is an HDF5 file. Save its arrays as .npz, or as .mat with -v7",
            _ when HasEnding(path, ".mat") =>
                "is not a MATLAB version 5 file (version 4 and Octave's text are not read). " + MatFile.SaveAgain,
            _ when HasEnding(path, ".npy") || HasEnding(path, ".npz") =>
                "is not a NumPy file. Write it with numpy.save or numpy.savez",
            _ => null,
        };
        return refusal is null ? FileKind.Text : throw new InputException($"{path} {refusal}.");
    }

    private static FileKind KindOfArchive(FileStream file, string path)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
            return FileKind.Workbook;
        if (archive.Entries.Any(entry => HasEnding(entry.FullName, ".npy")))
            return FileKind.Npz;
        throw new InputException(
            $"{path} is a zip archive, but neither .xlsx nor .npz. Unpack it, or save the table as CSV.");
    }

    public static bool HasEnding(string path, string ending) =>
        path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
}
