using TaskQuant.Bench;
using TaskQuant.Formats;

namespace TaskQuant.Hil;

/// <summary>Writes each frame's number and estimates as they come, in the targets' own units.</summary>
internal sealed class EstimateFile(string path, IReadOnlyList<string> targetNames) : IRunListener, IDisposable
{
    private readonly double[] _row = new double[1 + targetNames.Count];
    private RowWriter? _writer;
    private double[] _means = [];

    // Not before now, so that a run which cannot start leaves an earlier file alone.
    public void Started(RunSetup setup) =>
        (_writer, _means) = (RowWriter.Create(path, ["frame", .. targetNames]), [.. setup.Design.TargetMean]);

    public void Scored(Batch batch, Tally tally)
    {
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            _row[0] = batch.First + frame;
            for (int t = 0; t < _means.Length; t++)
                _row[1 + t] = _means[t] + batch.Estimates[(frame * _means.Length) + t];
            if (batch.Arrived[frame])
                _writer!.Write(_row);
        }

        _writer!.Flush();
    }

    public void Dispose() => _writer?.Dispose();
}
