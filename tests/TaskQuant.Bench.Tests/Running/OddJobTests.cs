using MathNet.Numerics.LinearAlgebra;
using TaskQuant.Firmware;
using TaskQuant.Protocol;
using TaskQuant.Theory;
using static TaskQuant.Bench.Tests.TestBoards;

namespace TaskQuant.Bench.Tests;

/// <summary>Tasks and boards of every shape: a healthy board must pass them all.</summary>
public class OddJobTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_job_on_a_healthy_board_passes_or_is_refused(int seed)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        (int n, int k) = (Any(1, 2, 3, 9, 40, 70), Any(1, 2, 5, 11));
        (double scale, double noise) = (Any(1, 1e-12, 1e6), Any(1, 1e-2, 1e-6));
        Matrix<double> h = scale * Matrix<double>.Build.Random(n, k, seed).Add(Any(0, 5));
        LinearTask task = random.Next(2) == 0
            ? LinearTask.FromObservation(
                "model", h, Matrix<double>.Build.DenseIdentity(k), Matrix<double>.Build.DenseDiagonal(n, noise * scale * scale))
            : Recording(h, Math.Sqrt(noise) * scale, coarse: Any(0, scale), Any(0, 1e7 * scale), random);
        string method = Any("waterfilling", "waterfilling", "mmse-first", "digital-only", "allocated", "lloyd-max");
        int conversions = method == "digital-only" ? n : k;
        var job = new Job(task, new DesignRequest { Method = method, Bits = conversions * Any(1, 2, 4, 7, 11) })
        {
            Frames = 4000,
            Calibrate = random.Next(5) > 0,
        };
        BoardProfile board = Any(ProfileFile.Reference, ProfileFile.Reference, ProfileFile.Ideal, Flawless12Bit);
        board = board with
        {
            Bits = Any(board.Bits, board.Bits, new WordSizes(12, 8, 12), new WordSizes(8, 12, 10), new WordSizes(14, 14, 14)),
            Capacity = board.Capacity with { Lanes = Any(1, 3, 8) },
        };

        RunResult? result = null;
        Exception? refusal = Record.Exception(() => result = Run(board, job));

        string about = $"{task.Name} {n}x{k} {method} {job.Request.Bits} {board.Name} {board.Bits.Stimulus}/{board.Bits.Weight} cal {job.Calibrate} noise {noise}";
        Assert.True(refusal is null or InputException, $"{about}: {refusal}");
        if (result is null)
            return;
        Assert.True(result.Verdict == Verdict.Pass, $"{about}: {string.Join(' ', result.Findings)}");
        double predicted = result.Setup.Design.Prediction.Distortion;
        if (job.Calibrate && task is not RecordingTask && noise == 1)
            Assert.True(result.Score!.Distortion < 2 * predicted + 3 * (result.Score.High - result.Score.Low) && result.Score.Distortion > 0.5 * predicted, $"{about}: {result.Score.Distortion} for {predicted}");
    }

    /// <param name="coarse">The step of the instrument that recorded it, if any.</param>
    private static RecordingTask Recording(Matrix<double> h, double noise, double coarse, double mean, Random random)
    {
        Rows Draw(int count)
        {
            Matrix<double> s = Matrix<double>.Build.Random(count, h.ColumnCount, random.Next());
            Matrix<double> x = s.TransposeAndMultiply(h) + (noise * Matrix<double>.Build.Random(count, h.RowCount, random.Next()));
            x = x.MapIndexed((_, j, value) => j == 2 ? 14.62 : mean + (coarse > 0 ? coarse * Math.Round(value / coarse) : value));
            return new Rows(count, x.ToRowMajorArray(), s.ToRowMajorArray());
        }

        string[] Names(int count) => [.. Enumerable.Range(0, count).Select(i => $"c{i}")];
        return RecordingTask.Fit("recording", Draw(random.Next(2) == 0 ? 60 : 1000), Draw(2000), Names(h.RowCount), Names(h.ColumnCount));
    }
}
