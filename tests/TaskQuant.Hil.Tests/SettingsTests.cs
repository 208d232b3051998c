namespace TaskQuant.Hil.Tests;

public sealed class SettingsTests : IDisposable
{
    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void A_flag_beats_the_environment_which_beats_the_file_in_the_working_folder()
    {
        int Bits(params string[] flags) => (int)_cli.Json(["design", .. flags])["bits"]!;

        Assert.Equal(8, Bits());
        _cli.Scratch.Write("appsettings.json", """{ "TaskQuant": { "Bits": 6 } }""");
        Assert.Equal(6, Bits());
        _cli.Environment["TaskQuant__Bits"] = "10";
        Assert.Equal(10, Bits());
        Assert.Equal(12, Bits("--bits", "12"));
    }

    [Theory]
    [InlineData("run --bits 0", "--bits")]
    [InlineData("run --bits many", "whole number")]
    [InlineData("run --bits 2 --outputs 2 --eta 4", "--eta")]
    [InlineData("run --bits 32 --outputs 2", "4096")]
    [InlineData("run --task nowhere.csv", "nowhere.csv")]
    [InlineData("run --frames 0", "--frames")]
    [InlineData("run --bitz 8", "did you mean --bits")]
    [InlineData("run --dither maybe", "on or off")]
    [InlineData("run --board usb", "serial:PATH")]
    [InlineData("run --board emulator:none.json", "none.json")]
    [InlineData("run --fault gian=2", "did you mean 'gain'")]
    [InlineData("run --fault dead-output=2", "2 outputs")]
    [InlineData("run --config none.json", "none.json")]
    [InlineData("run --live --volts-per-unit 10", "attenuate")]
    [InlineData("design --bits 8 --max-mse 1", "one of them")]
    [InlineData("desing", "did you mean 'design'")]
    public void Bad_input_exits_with_2_and_one_line_that_names_it(string command, string expected) =>
        AssertRefused(_cli.Run(command.Split(' ')), expected);

    [Theory]
    [InlineData("""{ "TaskQuant": { "Fames": 5 } }""", "did you mean 'Frames'")]
    [InlineData("""{ "Bits": 5 }""", "inside")]
    [InlineData("""{ "TaskQuant": { "Eta": "wide" } }""", "'Eta' in own.json")]
    [InlineData("""{ "TaskQuant": { "Out": "own.json" } }""", "would overwrite")]
    [InlineData("{ \n oops", "line 2")]
    public void A_bad_settings_file_is_refused_likewise(string text, string expected)
    {
        _cli.Scratch.Write("own.json", text);
        AssertRefused(_cli.Run("design", "--config", "own.json"), expected);
    }

    private static void AssertRefused(Outcome outcome, string expected)
    {
        Assert.Equal((2, ""), (outcome.Exit, outcome.Output));
        Assert.Contains(expected, Assert.Single(outcome.Errors.Trim().Split('\n')));
    }
}
