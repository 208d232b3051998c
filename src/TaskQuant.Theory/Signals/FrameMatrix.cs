using System.Numerics;
using System.Runtime.InteropServices;

namespace TaskQuant.Theory;

/// <summary>A matrix laid out to multiply many frames, in single precision.</summary>
/// <remarks>Rows lie side by side in a vector, so each sum keeps its order whatever the vector's width.</remarks>
internal sealed class FrameMatrix
{
    /// <summary>Frames go this many at a time, so that one load of the weights serves several.</summary>
    public const int Tile = 4;

    private readonly Vector<float>[] _weights;
    private readonly int _columns, _groups;

    public FrameMatrix(int rows, int columns, Func<int, int, double> entry)
    {
        int width = Vector<float>.Count;
        (_columns, _groups) = (columns, (rows + width - 1) / width);
        _weights = new Vector<float>[_groups * columns];
        Span<float> weights = MemoryMarshal.Cast<Vector<float>, float>(_weights.AsSpan());
        for (int row = 0; row < rows; row++)
        {
            (int group, int place) = Math.DivRem(row, width);
            for (int column = 0; column < columns; column++)
                weights[(((group * columns) + column) * width) + place] = (float)entry(row, column);
        }
    }

    /// <summary>The distance from one frame's results to the next: the rows, rounded up to whole vectors.</summary>
    public int Stride => _groups * Vector<float>.Count;

    /// <summary>Fills <paramref name="results"/>, which holds a whole number of tiles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<float> frames, Span<float> results)
    {
        Span<Vector<float>> sums = results.WritableVectors();
        for (int group = 0, n = _columns, step = _groups; group < step; group++)
        {
            ReadOnlySpan<Vector<float>> weights = _weights.AsSpan(group * n, n);
            for (int at = group, first = 0; at < sums.Length; at += Tile * step, first += Tile * n)
            {
                ReadOnlySpan<float> x0 = frames.Slice(first, weights.Length);
                ReadOnlySpan<float> x1 = frames.Slice(first + n, weights.Length);
                ReadOnlySpan<float> x2 = frames.Slice(first + (2 * n), weights.Length);
                ReadOnlySpan<float> x3 = frames.Slice(first + (3 * n), weights.Length);
                Vector<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (int j = 0; j < weights.Length; j++)
                {
                    Vector<float> column = weights[j];
                    sum0 += column * x0[j];
                    sum1 += column * x1[j];
                    sum2 += column * x2[j];
                    sum3 += column * x3[j];
                }

                (sums[at], sums[at + step], sums[at + (2 * step)], sums[at + (3 * step)]) = (sum0, sum1, sum2, sum3);
            }
        }
    }
}
