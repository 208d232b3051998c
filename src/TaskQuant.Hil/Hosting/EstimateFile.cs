using System.Numerics.Tensors;

namespace TaskQuant.Hil;

/// <summary>Writes a row for each frame's estimates. If that fails it stops, and the run goes on.</summary>
internal sealed class EstimateFile : IRunListener, IDisposable
{
    private static readonly string[] Label = ["label"];

    private readonly RowWriter _writer;
    private readonly EstimateListener _rows;
    private readonly FileGuard _files;
    private readonly FrameClock? _clock;
    private bool _working = true;

    private EstimateFile(string path, Job job, FileGuard files, Stamp first, Stamp? last)
    {
        _files = files;
        _clock = job.Live is null ? null : new FrameClock(job.LivePeriod);
        IReadOnlyList<string>? labels = job.Task.Facts.Labels;

        // A complex array holds each number's two parts side by side, and its stamps have no imaginary part.
        bool complex = job.Task.Facts.ComplexTargets && InputFile.HasEnding(path, ".npy");
        (int width, int targets) = complex ? (2, job.Task.Targets / 2) : (1, job.Task.Targets);
        IEnumerable<string> Heading(Stamp? stamp) => stamp is null ? [] : Enumerable.Repeat(NameOf(stamp.Value), width);
        string[] names = [.. Heading(first), .. job.Task.TargetNames, .. Heading(last), .. labels is null ? [] : Label];
        _writer = RowWriter.Create(path, names, complex);
        _writer.Labels = labels;
        double[] row = new double[names.Length];
        double Of(Stamp stamp, long frame) => stamp == Stamp.Time ? _clock!.Seconds(frame) : frame;
        _rows = new EstimateListener((frame, estimate) =>
        {
            row[0] = Of(first, frame);
            for (int t = 0; t < estimate.Length; t++)
                row[(width * (1 + (t % targets))) + (t / targets)] = estimate[t];
            if (last is not null)
                row[width + estimate.Length] = Of(last.Value, frame);
            if (labels is not null)
                row[^1] = TensorPrimitives.IndexOfMax<double>(estimate);
            _writer.Write(row);
        });
    }

    private enum Stamp
    {
        Frame,
        Time,
    }

    /// <summary>Each frame's number and estimates. A live frame's time comes last, so scripts keep working.</summary>
    public static EstimateFile OfRun(string path, Job job, FileGuard files) =>
        new(path, job, files, Stamp.Frame, job.Live is null ? null : Stamp.Time);

    /// <summary>Each live frame's time and estimates.</summary>
    public static EstimateFile OfRecording(string path, Job job, FileGuard files) =>
        new(path, job, files, Stamp.Time, null);

    public void Started(RunSetup setup) => _rows.Started(setup);

    public void Scored(Batch batch, Tally tally) => _working = _working && _files.Try(() =>
    {
        _clock?.Arrived(batch);
        _rows.Scored(batch, tally);
        if (_clock is not null && _writer.Rows > 0)
            _writer.Show();
    });

    /// <summary>A run with no frames leaves an earlier file alone.</summary>
    public void Dispose()
    {
        if (_working && _writer.Rows > 0)
            _files.Try(_writer.Commit);
        _writer.Dispose();
    }

    private static string NameOf(Stamp stamp) => stamp == Stamp.Time ? "time" : "frame";
}
