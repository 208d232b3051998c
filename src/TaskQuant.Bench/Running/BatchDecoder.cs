using System.Numerics;
using TaskQuant.Theory;

namespace TaskQuant.Bench;

/// <summary>A design's decoder, applied to many frames. An instance serves one thread.</summary>
internal sealed class BatchDecoder
{
    private readonly Design _design;
    private readonly int[] _frame;
    private readonly double[] _values;

    // For a linear decoder: where each output's values start, and B's columns, a vector of targets at a time.
    private readonly int[] _starts;
    private readonly Vector<double>[]? _columns;

    public BatchDecoder(Design design)
    {
        (_design, _frame, int p, int width) = (design, new int[design.Outputs], design.Outputs, Vector<double>.Count);
        _values = [.. design.Channels.SelectMany(channel => channel.Values)];
        _starts = [.. design.Channels.Select((_, i) => design.Channels.Take(i).Sum(channel => channel.Levels))];
        if (design.Decoder is not LinearDecoder { Matrix: var b })
            return;

        // Whole pairs of vectors, since two are summed at once.
        _columns = [.. Enumerable.Range(0, (design.Targets + (2 * width) - 1) / (2 * width) * 2 * p).Select(at => new Vector<double>([
            .. Enumerable.Range(((at / (2 * p) * 2) + (at % 2)) * width, width).Select(t => t < b.RowCount ? b[t, at / 2 % p] : 0)]))];
    }

    /// <summary>Writes each frame's estimate, and up to <see cref="FrameSource.Overhang"/> more numbers of no meaning.</summary>
    public void Decode(ReadOnlySpan<ushort> codes, Span<double> estimates)
    {
        for (int p = _frame.Length, k = _design.Targets; !codes.IsEmpty; codes = codes[p..], estimates = estimates[k..])
        {
            if (_columns is not null)
            {
                Multiply(codes[..p], estimates.WritableVectors());
                continue;
            }

            for (int i = 0; i < p; i++)
                _frame[i] = codes[i];
            _design.Decoder.Decode(_frame, estimates[..k]);
        }
    }

    private void Multiply(ReadOnlySpan<ushort> codes, Span<Vector<double>> estimate)
    {
        (Vector<double>[] columns, double[] values, int[] starts) = (_columns!, _values, _starts);
        for (int at = 0, done = 0; at < columns.Length; done += 2)
        {
            Vector<double> low = default, high = default;
            for (int i = 0; i < codes.Length; i++, at += 2)
            {
                double value = values[starts[i] + codes[i]];
                low += columns[at] * value;
                high += columns[at + 1] * value;
            }

            (estimate[done], estimate[done + 1]) = (low, high);
        }
    }
}
