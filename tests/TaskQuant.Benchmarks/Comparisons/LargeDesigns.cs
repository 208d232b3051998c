namespace TaskQuant.Benchmarks;

/// <summary>`design` on large models and files, beside a researcher's script or an earlier release.</summary>
internal static class LargeDesigns
{
    public static IEnumerable<(string, string)> Model(Workbench bench)
    {
        bench.SciPy("make-model model.npz 2048 256");
        yield return ("`design` at n = 2,048 and k = 256, against SciPy", Compared(
            5, () => bench.TaskQuant("design --task model.npz --bits 1024"), () =>
                bench.SciPy("design model.npz 1024")));
    }

    public static IEnumerable<(string, string)> Table(Workbench bench)
    {
        bench.SciPy("make-table long.csv 1000000 32");
        yield return ("`design` from a million rows of 32 columns, against pandas", Compared(
            7, () => bench.TaskQuant("design --task long.csv --targets 29..32 --bits 16"), () =>
                bench.SciPy("fit long.csv 4")));
    }

    public static IEnumerable<(string, string)> AgainstAnEarlierProgram(Workbench bench)
    {
        if (Environment.GetEnvironmentVariable("EARLIER") is not string earlier)
            yield break;
        bench.SciPy("make-table wide.csv 2000 1004");
        bench.SciPy("make-model largest.npz 4096 512");
        foreach ((string what, int rounds, string job) in new[]
        {
            ("a recording of 2,000 rows and 1,000 inputs", 5,
                "design --task wide.csv --targets 1001..1004 --bits 16"),
            ("the largest model, 4,096 × 512", 1, "design --task largest.npz --bits 2048"),
        })
        {
            yield return ($"{what}, against the earlier program",
                Compared(rounds, () => bench.TaskQuant(job), () => bench.Run(earlier, job)));
        }
    }

    private static string Compared(int rounds, Func<Timed> ours, Func<Timed> theirs)
    {
        Timed[] runs = Workbench.Medians(rounds, ours, theirs);
        return $"**{runs[0].Seconds / runs[1].Seconds:0.00} times** the time ({runs[0].Seconds:0.0} against " +
            $"{runs[1].Seconds:0.0} s); {runs[0].Megabytes:0} against {runs[1].Megabytes:0} MB";
    }
}
