namespace TaskQuant.Theory;

/// <summary>A combiner and its uniform quantizers in training. An instance serves one thread.</summary>
/// <remarks>
/// Rounding has no gradient, so an output is clipped to its outer values and gets a uniform noise of one step instead.
/// Each output's share of the bits is a softmax, and learns through the size of that noise.
/// </remarks>
internal sealed class TrainedEncoder(Matrix start, int bits, int mostLevels)
{
    /// <summary>Every quantizer's full scale. The combiner learns the loading.</summary>
    public const float Range = 3;

    private readonly int outputs = start.RowCount;
    private readonly float[][] values = Layer.Signals(start.RowCount);
    private readonly double[] shares = new double[start.RowCount], steps = new double[start.RowCount];
    private float[][] rounding = [];

    public Layer Combiner { get; } = new(start, Vector.Build.Dense(start.RowCount));

    /// <summary>The logarithms of the outputs' shares of the bits.</summary>
    public Parameter Claims { get; } = new(new float[start.RowCount]);

    /// <summary>Null while the shares are still learnt. An output of one level is not converted.</summary>
    public int[]? Levels { get; set; }

    /// <summary>Where the decoder adds the gradient in the values.</summary>
    public float[][] Gradient { get; } = Layer.Signals(start.RowCount);

    /// <param name="inputs">Whitened.</param>
    /// <param name="errors">What stands in for each output's rounding, in steps: uniform on ±½.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[][] Forward(float[][] inputs, float[][] errors)
    {
        (float[][] y, rounding) = (Combiner.Forward(inputs), errors);
        Claims.Values.Select(claim => (double)claim).ToArray().CopyTo(shares, 0);
        NetworkDecoder.SoftMax(shares);
        for (int i = 0; i < outputs; i++)
        {
            steps[i] = 2 * Range / (Levels?[i] ?? Math.Min(Math.Pow(2, bits * shares[i]), mostLevels));
            float step = Levels?[i] == 1 ? 0 : (float)steps[i], edge = Math.Max(0, Range - ((float)steps[i] / 2));
            for (int row = 0; row < Layer.Rows; row++)
                values[i][row] = Math.Clamp(y[i][row], -edge, edge) + (step * errors[i][row]);
            Array.Clear(Gradient[i]);
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward()
    {
        Span<double> inBits = stackalloc double[outputs];
        for (int i = 0; i < outputs; i++)
        {
            (float[] y, float[] gradient, double edge) = (Combiner.Output[i], Gradient[i], Range - (steps[i] / 2));
            double inStep = 0;
            for (int row = 0; row < Layer.Rows; row++)
            {
                bool clipped = Math.Abs(y[row]) >= edge;
                inStep += gradient[row] * (rounding[i][row] - (clipped ? MathF.CopySign(0.5f, y[row]) : 0));
                gradient[row] = clipped ? 0 : gradient[row];
            }

            inBits[i] = steps[i] * mostLevels > 2 * Range ? -Math.Log(2) * steps[i] * inStep : 0;
        }

        Combiner.Backward(Gradient, null);
        double mean = Kernels.Dot(inBits, shares);
        for (int i = 0; i < outputs; i++)
            Claims.Gradient[i] = (float)(bits * shares[i] * (inBits[i] - mean));
    }

    /// <summary>
    /// Whole levels: each share rounded down, and then the furthest below its share raised while that fits.
    /// </summary>
    public int[] WholeLevels()
    {
        double[] wanted = [.. steps.Select(step => 2 * Range / step)];
        int[] levels = [.. wanted.Select(count => Math.Max(1, (int)(count - 1e-6)))];
        while (Enumerable.Range(0, outputs).OrderBy(i => (levels[i] + 0.5) / wanted[i])
            .FirstOrDefault(Fits, -1) is >= 0 and int next)
        {
            levels[next]++;
        }

        return levels;

        bool Fits(int raised) =>
            levels[raised] < mostLevels
                && Budget.Bits(levels.Select((count, i) => i == raised ? count + 1 : count)) <= bits;
    }
}
