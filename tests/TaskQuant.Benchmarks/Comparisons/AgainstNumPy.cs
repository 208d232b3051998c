namespace TaskQuant.Benchmarks;

/// <summary>TaskQuant beside the script that a researcher would write instead.</summary>
internal static class AgainstNumPy
{
    public const string Job = "--task isi-8 --bits 32";

    private const int Frames = 10_000_000;

    public static IEnumerable<(string, string)> WholeRuns(Workbench bench)
    {
        int block = BestBlock(bench, "simulate", Frames / 10);
        string[] boards = ["emulator:ideal", "emulator"];
        Timed[] runs = Workbench.Medians(3, [
            () => bench.NumPy($"simulate design.json {Frames} {block}"),
            .. boards.Select(
                board => (Func<Timed>)(() => bench.TaskQuant($"run {Job} --board {board} --frames {Frames} --json")))]);
        string Rate(Timed run) => $"{Frames / run.Seconds / 1e6:0.00} million frames a second";

        yield return ($"NumPy, in blocks of {block}",
            $"{Rate(runs[0])}; distortion {(double)runs[0].Json["distortion"]!:G4}");
        foreach ((string board, Timed run) in boards.Zip(runs[1..]))
        {
            yield return (
                $"`run` on `{board}`",
                $"{Rate(run)}, **{runs[0].Seconds / run.Seconds:0.0} times** NumPy; " +
                $"distortion {(double)run.Json["distortion"]!["achieved"]!:G4}");
        }
    }

    public static IEnumerable<(string, string)> Decoding(Workbench bench)
    {
        int block = BestBlock(bench, "decode", Frames);
        var kernels = new Kernels();
        Timed[] runs = Workbench.Medians(
            5,
            () => new Timed(LoopSeconds(bench, "decode", 5 * Frames, block), 0, ""),
            () => Workbench.Time(() =>
            {
                for (int frames = 0; frames < 5 * Frames; frames += Kernels.Frames)
                    kernels.UnpackAndDecode();
            }));
        yield return (
            "unpacking and applying B, one thread",
            $"{runs[1].Seconds / (5 * Frames) * 1e9:0.0} ns a frame, **{runs[0].Seconds / runs[1].Seconds:0.0} " +
                "times** NumPy");
    }

    public static IEnumerable<(string, string)> StartUp(Workbench bench)
    {
        Timed[] runs = Workbench.Medians(
            21, () => bench.Run(Workbench.Python, "-c \"import numpy, scipy.linalg\""),
                () => bench.TaskQuant("design --task isi-2"));
        yield return (
            "`design --task isi-2`, start to end",
            $"{1e3 * runs[1].Seconds:0} ms, **{runs[1].Seconds / runs[0].Seconds:0.00} times** importing NumPy and " +
                "scipy.linalg");
    }

    private static int BestBlock(Workbench bench, string task, int frames)
    {
        bench.TaskQuant($"design {Job} --out design.json");
        return Enumerable.Range(8, 9).Select(power => 1 << power)
            .MinBy(block => LoopSeconds(bench, task, frames, block) / (frames / block * block));
    }

    private static double LoopSeconds(Workbench bench, string task, int frames, int block) =>
        (double)bench.NumPy($"{task} design.json {frames} {block}").Json["seconds"]!;
}
