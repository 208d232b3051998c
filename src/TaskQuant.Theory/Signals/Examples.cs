namespace TaskQuant.Theory;

/// <summary>Frames with their truth: each input's and each target's value in every frame, less its mean.</summary>
internal sealed record Examples(double[][] Inputs, double[][] Targets)
{
    public int Count => Targets[0].Length;

    /// <summary>The weighted mean squared distance of two such sets of targets.</summary>
    public static double Mse(double[][] targets, double[][] estimates, Vector weights) =>
        targets.Select((target, t) => weights[t] * MathNet.Numerics.Distance.MSE(target, estimates[t])).Sum();

    public static Examples Draw(EstimationTask task, FrameSource source, int frames)
    {
        (int n, int k, double[] deviations) = (task.Inputs, task.Targets, task.InputDeviations);
        double[][] Room(int rows) => [.. Enumerable.Range(0, rows).Select(_ => new double[frames])];
        var drawn = new Examples(Room(n), Room(k));
        double[] targets = new double[FrameSource.Chunk * k], unused = new double[targets.Length];
        for (int frame = 0; frame < frames; frame++)
        {
            (int chunk, int place) = Math.DivRem(frame, FrameSource.Chunk);
            if (place == 0)
                source.Draw(chunk, targets, unused);
            for (int j = 0; j < n; j++)
                drawn.Inputs[j][frame] = deviations[j] * source.Inputs[(place * n) + j];
            for (int t = 0; t < k; t++)
                drawn.Targets[t][frame] = targets[(place * k) + t];
        }

        return drawn;
    }
}
