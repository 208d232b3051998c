namespace TaskQuant.Hardware.Tests;

/// <summary>What hardware/firmware's Makefile builds. A test that asks for it skips without the tools.</summary>
internal static class Built
{
    private static readonly Lock OneMake = new();

    public static string Sources { get; } = Repository.PathOf("hardware/firmware");

    private static string Folder { get; } = Repository.PathOf("artifacts/firmware");

    public static string NativeCore()
    {
        Tools.Require(Path.IsPathRooted(Tools.Run(Tools.Require("cc"), "-print-file-name=libasan.so").Output), "libasan");
        Ensure("native");
        return Path.Combine(Folder, "native");
    }

    /// <summary>The folder with the Mega's image and the simulator's library.</summary>
    public static string Simulator()
    {
        RequireAvr();
        Tools.Require("cc");
        Tools.Require(File.Exists("/usr/include/simavr/sim_avr.h"), "libsimavr-dev");
        Ensure("simulator");
        return Folder;
    }

    public static void RequireAvr() =>
        Tools.Require(Path.IsPathRooted(Tools.Run(Tools.Require("avr-gcc"), "-print-file-name=libc.a").Output), "avr-libc");

    public static Outcome Make(params string[] arguments) =>
        Tools.Run(Tools.Require("make"), ["-s", "-C", Sources, .. arguments]);

    private static void Ensure(string target)
    {
        lock (OneMake)
        {
            Outcome make = Make(target);
            Assert.True(make.Exit == 0, make.Output + make.Errors);
        }
    }
}
