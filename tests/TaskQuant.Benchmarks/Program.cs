using BenchmarkDotNet.Running;
using TaskQuant.Benchmarks;

switch (args)
{
    case ["kernels", .. string[] options]:
        BenchmarkRunner.Run<Kernels>(args: options);
        return 0;
    case ["verdict"]:
        VerdictStudy.Run();
        return 0;
    case ["compare", string program, .. string[] parts]:
        Comparison.Run(Path.GetFullPath(program), parts);
        return 0;
    default:
        Console.Error.WriteLine(
            $"Usage: kernels | verdict | compare PATH-OF-TASKQUANT [{string.Join(' ', Comparison.Parts.Keys)}]");
        return 2;
}
