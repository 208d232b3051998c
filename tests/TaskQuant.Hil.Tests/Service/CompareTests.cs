using System.Text.Json.Nodes;

namespace TaskQuant.Hil.Tests;

public sealed class CompareTests(CompareTests.Runs runs) : IClassFixture<CompareTests.Runs>
{
    private readonly Cli _cli = runs.Cli;

    [Fact]
    public void Runs_on_the_same_frames_are_paired_and_their_settings_set_side_by_side()
    {
        JsonNode both = _cli.Json("compare", "1", "2"), mse = both["mse"]!;

        Assert.Equal("""[{"name":"Bits","first":"8","second":"12"}]""", both["settings"]!.ToJsonString());
        Assert.Equal((4000, true), ((int)both["pairedFrames"]!, (bool)mse["beyondChance"]!));
        Assert.Equal((double)mse["second"]! - (double)mse["first"]!, (double)mse["difference"]!, 1e-9);
        Assert.Matches("The MSE of run 2 is lower by .* more than chance", _cli.Run("compare", "1", "2").Output);
        Assert.Contains("The MSE is the same", _cli.Run("compare", "1", "1").Output);
    }

    [Fact]
    public void Another_seed_is_not_paired_and_differs_only_by_chance()
    {
        JsonNode both = _cli.Json("compare", "1", "3");

        Assert.Equal((0, false), ((int)both["pairedFrames"]!, (bool)both["mse"]!["beyondChance"]!));
    }

    [Fact]
    public void Without_frames_only_the_distortion_is_tested_and_a_live_run_has_neither()
    {
        JsonNode unkept = _cli.Json("compare", "1", "4"), live = _cli.Json("compare", "1", "last");

        Assert.Null(unkept["mse"]!["beyondChance"]);
        Assert.True((bool)unkept["distortion"]!["beyondChance"]!);
        Assert.Contains("was live", (string?)live["findings"]![0]);
        Assert.Contains("no run '9'", _cli.Run("compare", "1", "9").Errors);
    }

    [Theory]
    [InlineData("--label 1e3", "1")]
    [InlineData("--label rev* --last 1", "3")]
    [InlineData("--task isi-8", "")]
    [InlineData("--task isi-2 --board emulator:ideal", "4")]
    [InlineData("--verdict none", "5")]
    public void Runs_are_listed_by_filter(string filters, string expected) => Assert.Equal(
        expected, string.Join(',', _cli.Json(["runs", .. filters.Split(' ')]).AsArray().Select(run => run!["run"])));

    [Fact]
    public void A_label_stays_text_and_an_unknown_verdict_is_refused()
    {
        Assert.Equal(["1e3", "rev `Bits` <b>"], Served.RunsOf(_cli).Take(2).Select(run => run.Label));
        Assert.Contains("give pass|fail|none", _cli.Run("runs", "--verdict", "good").Errors);
    }

    [Fact]
    public void The_service_gives_its_state_and_its_labelled_last_run_as_json()
    {
        using var cli = new Cli();
        var service = new Served(cli, "--frames", "500", "--pause", "1000", "--label", "night");
        JsonNode State() => JsonNode.Parse(service.Ask("/status.json").Text)!;
        Served.Until(() => State()["lastRun"] is not null);

        Assert.Equal((true, "night"), ((bool)State()["healthy"]!, (string?)State()["lastRun"]!["label"]));
    }

    public sealed class Runs : IDisposable
    {
        public Runs()
        {
            string[][] runs =
            [
                ["--label", "1e3"], ["--bits", "12", "--label", "rev `Bits` <b>"], ["--seed", "2", "--label", "rev 2"],
                ["--bits", "12", "--keep-frames", "0", "--board", "emulator:ideal"], ["--live"],
            ];
            Array.ForEach(runs, flags => Cli.Json(["run", "--frames", "4000", .. flags]));
        }

        internal Cli Cli { get; } = new();

        public void Dispose() => Cli.Dispose();
    }
}
