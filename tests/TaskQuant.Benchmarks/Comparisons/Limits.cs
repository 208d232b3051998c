using System.Diagnostics;
using TaskQuant.Theory;

namespace TaskQuant.Benchmarks;

/// <summary>How near things come to what bounds them.</summary>
internal static class Limits
{
    public static IEnumerable<(string, string)> Generator(Workbench _)
    {
        const int Batches = 20_000;
        Kernels[] perCore =
            [.. Enumerable.Range(0, Math.Min(4, Environment.ProcessorCount)).Select(_ => new Kernels())];
        double alone = perCore.Length * Batches * Kernels.Frames / Workbench.Time(
            () => Parallel.ForEach(perCore, kernels =>
        {
            for (int batch = 0; batch < Batches; batch++)
                kernels.GaussiansAlone();
        })).Seconds;
        double whole = Growth.Stream((LinearTask)BuiltInTasks.Find("isi-8")!, 20_000_000).FramesPerSecond;
        yield return (
            "the streaming loop against its Gaussian generator alone",
            $"{whole / 1e6:0.0} against {alone / 1e6:0} million frames a second: {whole / alone:0%}");
    }

    public static IEnumerable<(string, string)> SerialLine(Workbench bench) =>
        new[] { 115_200, 1_000_000 }.Select(baud =>
    {
        // A frame's payload is 120 words of 12 bits, and a line carries 8 bits in every 10.
        double capacity = 0.8 * baud / (120 * 12);
        using Process board = bench.Start($"emulate --link port{baud} --baud {baud}");
        try
        {
            board.StandardOutput.ReadLine();
            Timed run = bench.TaskQuant(
                $"run {AgainstNumPy.Job} --board serial:port{baud}@{baud} --no-calibrate --frames {10 * capacity:0} " +
                    "--json");
            double rate = (double)run.Json["framesPerSecond"]!;
            return ($"a serial line at {baud:N0} baud",
                $"{rate:0} frames a second: **{rate / capacity:0%}** of the line is payload");
        }
        finally
        {
            board.Kill();
        }
    });
}
