namespace TaskQuant.Formats;

/// <summary>Writes files, and puts what goes wrong in the user's terms.</summary>
internal static class OutputFile
{
    /// <summary>Writes beside the file and then renames, so that a failure leaves the old contents.</summary>
    public static void Replace(string path, Action<Stream> write) => Guard(path, () =>
    {
        string temporary = Path.Combine(CreateFolderFor(path), $".{Path.GetRandomFileName()}.part");
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    });

    public static FileStream Create(string path)
    {
        try
        {
            CreateFolderFor(path);
            return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            throw Unwritable(path, failure);
        }
    }

    public static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            throw Unwritable(path, failure);
        }
    }

    public static InputException Unwritable(string path, Exception cause) =>
        new($"{path} cannot be written ({cause.Message.TrimEnd('.')}). Give --out another place.", cause);

    private static bool IsRefusal(Exception failure) => failure is IOException or UnauthorizedAccessException;

    private static string CreateFolderFor(string path) =>
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
}
