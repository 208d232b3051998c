namespace TaskQuant.Hil.Tests;

public sealed class RecordingFlagTests : IDisposable
{
    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void Markers_and_joined_files_may_be_repeated()
    {
        Write("u.csv", "u", i => i == 3 ? "OVER" : $"{i * 7 % 11}");
        Write("v.csv", "v", i => i == 5 ? "-999" : $"{i * 5 % 13}");
        Write("s.csv", "s", i => $"{i * 7 % 11 + i % 2}");

        Outcome outcome = _cli.Run(
            "design --task u.csv --join v.csv --join s.csv --targets s --missing OVER --missing -999".Split(' '));

        Assert.Equal(0, outcome.Exit);
        Assert.Contains("28 rows used, 2 dropped for a missing value", outcome.Errors);
        Assert.Contains("Inputs (2): u, v", outcome.Errors);
    }

    [Theory]
    [InlineData("", 2, "--transpose false")]
    [InlineData(" --transpose", 0, "40 rows used")]
    [InlineData(" --transpose false", 0, "30 rows used")]
    public void Transpose_is_a_switch_that_can_also_say_no(string flag, int exit, string phrase)
    {
        var random = new Random(1);
        Write("wide.csv", "", _ => string.Join(',', Enumerable.Range(0, 40).Select(_ => random.Next(99))));

        Outcome outcome = _cli.Run($"design --task wide.csv{flag} --targets 3".Split(' '));

        Assert.Equal(exit, outcome.Exit);
        Assert.Contains(phrase, outcome.Errors);
    }

    private void Write(string name, string header, Func<int, string> line) =>
        _cli.Scratch.Write(name, $"{header}\n{string.Join('\n', Enumerable.Range(0, 30).Select(line))}\n");
}
