namespace TaskQuant.Formats;

/// <summary>Makes a task of a model file, in whichever of the four forms it is.</summary>
internal static class ModelFile
{
    private static readonly Form[] Forms =
    [
        new("x = Hs + w", ["h", "covS", "covNoise"], ["meanS"], Observation),
        new("second moments", ["covX", "covSX", "covS"], ["meanX", "meanS"], Moments),
        new("an ISI channel", ["training", "taps", "covS", "covNoise"], [], Training),
        new("an eigen-spectrum", ["alpha", "beta", "snapshots"], ["basis"], Spectrum),
    ];

    private static readonly string[] Remarks = ["description", "name", "comment", "notes", "remarks", "$schema"];

    private delegate EstimationTask Builder(string name, Fields fields, bool standardize);

    /// <summary>Whether the variables look like a model, perhaps with a name missing.</summary>
    public static bool Resembles(Fields fields) => Forms.Max(form => form.Required.Count(Scope(fields).Has)) >= 2;

    /// <param name="strict">Refuses other names. A workspace has many, but in JSON they are typing errors.</param>
    public static LoadedTask Load(Fields fields, bool strict, bool standardize)
    {
        fields = Scope(fields);
        Form form = FormOf(fields);
        string[] known = [.. form.Required, .. form.Optional];
        ILookup<bool, Variable> used =
            fields.Variables.ToLookup(variable => known.Any(name => Same(name, variable.Name)));
        string[] others = [.. used[false].Select(variable => variable.Name)
            .Where(name => !Remarks.Any(remark => Same(remark, name)))];
        if (strict && others is [var unknown, ..])
        {
            throw fields.Wrong(
                unknown, $"is no part of {form}. Did you mean '{Spelling.Nearest(unknown, known)}'? If not, remove it");
        }
        if (form.Required.FirstOrDefault(name => !fields.Has(name)) is { } absent)
            throw fields.Wrong(absent, $"is missing from {form}. Add it");

        string name = Path.GetFileName(fields.Path);
        var matrices = new Fields(
            fields.Path, [.. used[true].Select(variable => MatrixFile.Follow(variable, fields.Path))]);
        EstimationTask task = form.Build(name, matrices, standardize);
        string read = $"{name}: {form.Title}, with "
            + $"{Wording.Count(task.Inputs, "input")} and {Wording.Count(task.Targets, "target")}";
        return new LoadedTask(task, others.Length == 0
            ? [read]
            : [read, $"Left out: {Wording.List(others)} (no part of the model)"]);
    }

    private static Fields Scope(Fields fields) => fields.Around("covS", "snapshots");

    private static bool Same(string one, string other) => Fields.KeyOf(one) == Fields.KeyOf(other);

    private static Form FormOf(Fields fields)
    {
        Form[] complete = [.. Forms.Where(form => form.Required.All(fields.Has))];
        if (complete.Length > 1)
            throw new InputException($"{fields.Path} holds both {complete[0]} and {complete[1]}. Keep one.");

        Form nearest = complete.FirstOrDefault() ?? Forms.MaxBy(form => form.Required.Count(fields.Has))!;
        return nearest.Required.Any(fields.Has)
            ? nearest
            : throw new InputException(
                $"{fields.Path} holds no model. Give {string.Join(", or ", Forms.AsEnumerable())}.");
    }

    private static LinearTask Observation(string name, Fields fields, bool standardize)
    {
        Matrix h = OrIdentity(fields, "h", SizeOf(fields, "covS", "covNoise", "meanS"));
        Require.Size(h.RowCount, h.ColumnCount);
        return LinearTask.FromObservation(name, h, OrIdentity(fields, "covS", h.ColumnCount),
            OrIdentity(fields, "covNoise", h.RowCount), fields.Optional("meanS", fields.VectorOf), standardize);
    }

    private static LinearTask Moments(string name, Fields fields, bool standardize)
    {
        Matrix covSX = OrIdentity(
            fields, "covSX", SizeOf(fields, "covS", "covX", "meanS", "meanX"), listIsRow: SizeOf(fields, "covS") == 1);
        Require.Size(covSX.ColumnCount, covSX.RowCount);
        return LinearTask.FromMoments(
            name, OrIdentity(fields, "covX", covSX.ColumnCount), covSX, OrIdentity(fields, "covS", covSX.RowCount),
            fields.Optional("meanX", fields.VectorOf), fields.Optional("meanS", fields.VectorOf), standardize);
    }

    private static LinearTask Training(string name, Fields fields, bool standardize)
    {
        Vector training = fields.VectorOf("training");
        int taps = fields.WholeNumber("taps");
        if (taps is < 1 or > EstimationTask.MaxTargets)
            throw fields.Wrong("taps", $"is {taps}. Give from 1 to {EstimationTask.MaxTargets}");
        Require.Size(training.Count, taps);
        return LinearTask.FromTraining(
            name, training, taps,
            OrIdentity(fields, "covS", taps), OrIdentity(fields, "covNoise", training.Count), standardize);
    }

    private static EigenSpectrumTask Spectrum(string name, Fields fields, bool standardize)
    {
        Vector alpha = fields.VectorOf("alpha");
        return new EigenSpectrumTask(name, alpha, fields.VectorOf("beta"), fields.WholeNumber("snapshots"),
            fields.Optional("basis", basis => OrIdentity(fields, basis, alpha.Count)), standardize);
    }

    /// <summary>The matrix, where a plain number stands for that multiple of I.</summary>
    private static Matrix OrIdentity(Fields fields, string name, int size, bool listIsRow = false)
    {
        if (fields.Numbers(name).Shape is not [])
            return fields.MatrixOf(name, listIsRow);
        Require.Size(size, targets: 1);
        return Matrix.Build.DenseDiagonal(size, fields.Number(name));
    }

    /// <summary>The length of the first of these that is not a plain number.</summary>
    private static int SizeOf(Fields fields, params string[] names) =>
        names.Select(fields.Find).Select(found => Math.Max(found?.Rows ?? 1, found?.Columns ?? 1))
            .FirstOrDefault(size => size > 1, 1);

    private sealed record Form(string Title, string[] Required, string[] Optional, Builder Build)
    {
        public override string ToString() => $"the model of {Title} ({string.Join(", ", Required)})";
    }
}
