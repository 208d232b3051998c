namespace TaskQuant.Tests;

/// <summary>Finds the checkout's files, and the public data that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A file that is not ours to commit. The test skips without it.</summary>
    public static string Outside(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Assert.SkipUnless(Path.Exists(path), $"{relative} is not beside this checkout.");
        return path;
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "TaskQuant.Hil.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
