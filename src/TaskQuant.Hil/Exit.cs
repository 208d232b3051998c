namespace TaskQuant.Hil;

/// <summary>The exit statuses, and the one place where an error becomes a sentence and one of them.</summary>
internal static class Exit
{
    public const int Done = 0, Failed = 1, BadInput = 2, BoardLost = 3;

    /// <summary>A defect in this program: EX_SOFTWARE of sysexits.h.</summary>
    public const int Defect = 70;

    /// <summary>Interrupted before there was anything to report, as a shell numbers it.</summary>
    public const int Interrupted = 130;

    public static int Guarded(Func<int> command)
    {
        try
        {
            return command();
        }
        catch (Exception error)
        {
            (int status, string message) = error switch
            {
                InputException => (BadInput, error.Message),
                BoardException => (BoardLost, error.Message),
                OperationCanceledException => (Interrupted, "Stopped before there was a result."),
                IOException or UnauthorizedAccessException =>
                    (BadInput, $"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free space."),
                _ => (Defect,
                    $"This is a defect in TaskQuant; please report it with the command and these lines.\n{error}"),
            };
            Terminal.Note($"taskquant: {message}");
            return status;
        }
    }
}
