namespace TaskQuant.Formats;

/// <param name="Summary">What was read, in a few short lines.</param>
internal sealed record LoadedTask(EstimationTask Task, IReadOnlyList<string> Summary);

/// <summary>Makes the task that --task names: a built-in one, a model file or a recording.</summary>
internal static class TaskLoader
{
    /// <param name="referenced">
    /// Hears of each file that a model names, before anything else about it is checked.
    /// </param>
    public static LoadedTask Load(TaskOptions options, Action<string>? referenced = null)
    {
        string path = options.Task;
        if (!string.IsNullOrWhiteSpace(options.Classes) && !string.IsNullOrWhiteSpace(options.Targets))
            throw new InputException("--classes takes the place of --targets: give one of them.");
        if (BuiltInTasks.Find(path, options.Standardize) is { } builtIn)
            return NotingUnused(new LoadedTask(builtIn, []), options);
        if (!Path.Exists(path) && !Path.HasExtension(path))
        {
            throw new InputException(
                $"--task {Wording.Quote(path)} is neither a file nor one of {Wording.List(BuiltInTasks.Names)}."
                + Spelling.Suggest(path, BuiltInTasks.Names, near => $" Did you mean {near}?"));
        }

        bool isJson = InputFile.HasEnding(path, ".json");
        bool mayBeModel = isJson
            || (string.IsNullOrWhiteSpace(options.Targets + options.Classes)
                && InputFile.KindOf(path) is FileKind.Npz or FileKind.Mat or FileKind.Hdf5);
        if (mayBeModel && Fields.Read(path) is var fields && (isJson || ModelFile.Resembles(fields)))
        {
            foreach (string matrix in MatrixFile.PathsIn(fields))
                referenced?.Invoke(matrix);
            return NotingUnused(ModelFile.Load(fields, strict: isJson, options.Standardize), options);
        }

        return Recording.Load(string.IsNullOrWhiteSpace(options.Classes)
            ? options with { Classes = null }
            : options with { Targets = options.Classes });
    }

    // These may come from a settings file that was written for another task, so they earn a line and no refusal.
    private static LoadedTask NotingUnused(LoadedTask loaded, TaskOptions options)
    {
        (string Flag, string? Value)[] given =
        [
            ("--inputs", options.Inputs), ("--targets", options.Targets), ("--rows", options.Rows),
            ("--missing", options.Missing.FirstOrDefault()), ("--join", options.Join.FirstOrDefault()),
            ("--classes", options.Classes),
        ];
        string[] unused = [.. given.Where(option => !string.IsNullOrEmpty(option.Value)).Select(option => option.Flag)];
        string line = $"Not used, since the task is no recording: {Wording.List(unused)}";
        return unused.Length == 0 ? loaded : loaded with { Summary = [.. loaded.Summary, line] };
    }
}
