using TaskQuant.Bench;

namespace TaskQuant.Benchmarks;

/// <summary>How often the verdict fails a healthy board, and how often it passes a broken one.</summary>
internal static class VerdictStudy
{
    private const int HealthyRuns = 125, BrokenRuns = 100;

    public static void Run()
    {
        OperatingPoint[] points =
        [
            new("isi-8", 32), new("isi-8", 64, eta: 3), new("isi-8", 80),
            new("isi-2", 20, eta: 3), new("isi-2", 8), new("isi-2", 2),
            new("isi-8", 48, method: "lloyd-max"), new("isi-2", 240, method: "digital-only"),
        ];
        Console.WriteLine(
            "| healthy board | runs | false alarms | clipping's share of the distortion |\n| --- | --- | --- | --- |");
        foreach (OperatingPoint point in points)
        {
            RunResult first = point.Run(0);
            double clipping = first.Budget!.Clipping / first.Setup.Design.Prediction.Distortion;
            Console.WriteLine($"| {point.Name} | {HealthyRuns} | {Failures(point, HealthyRuns)} | {clipping:0%} |");
        }

        Console.WriteLine(
            $"\n| design | fault | moves the distortion | caught of {BrokenRuns} | from power-up | moves it | " +
            "caught |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        foreach (OperatingPoint point in points[..3])
        {
            foreach (string kind in OperatingPoint.FaultKinds)
                Console.WriteLine(
                    $"| {point.Name} | {Caught(point, kind, onset: 1)} | {Caught(point, kind, onset: 0)} |");
        }
    }

    private static string Caught(OperatingPoint point, string kind, int onset)
    {
        (string fault, double moved) = point.Mildest(kind, onset);
        return $"`{fault.Replace("@0", "")}` | {moved:+0%;-0%} | {Failures(point, BrokenRuns, fault)}";
    }

    private static int Failures(OperatingPoint point, int runs, params string[] faults) =>
        ParallelEnumerable.Range(1, runs).Count(seed => point.Run(seed, faults).Verdict == Verdict.Fail);
}
