using System.CommandLine;
using System.Text.Json.Nodes;
using TaskQuant.Bench;
using TaskQuant.Boards;
using TaskQuant.Formats;
using TaskQuant.Results;

namespace TaskQuant.Hil;

internal static class CalibrateCommand
{
    public static Command Create() => SettingsCommand.Create(
        "calibrate",
        "Self-test every lane of a board, then measure the gain, zero and noise of each row of the job's design.",
        Topic.Task | Topic.Design | Topic.Board,
        [nameof(Settings.Design), nameof(Settings.Seed), nameof(Settings.Json)],
        (source, _) => Execute(source.Load()));

    private static int Execute(Settings settings)
    {
        Job job = settings.Job(settings.LoadTask().Task);
        using Board board = settings.Address().Open(CancellationToken.None);
        BoardDesign plan = (job with { Live = null }).PlanFor(board.Description);
        int lanes = Math.Min(board.Description.Capacity.Lanes, board.Description.Capacity.Outputs);
        Calibration calibration = Terminal.WithProgress(bar =>
        {
            void Show(double share) => bar.Progress(RunStage.Calibrating, share);
            var calibrator = new Calibrator(board, plan.Fit, job.CalibrationSeed, Show, CancellationToken.None);
            return calibrator.Run(lanes, forLiveInput: false);
        });
        board.Stop();

        string verdict = RunJson.Name(calibration.Findings.Count == 0 ? Verdict.Pass : Verdict.Fail);
        if (settings.Json)
        {
            Terminal.Print(new JsonObject
            {
                ["board"] = board.Name,
                ["description"] = BoardJson.Of(board.Description),
                ["calibration"] = BoardJson.Rows(calibration),
                ["verdict"] = verdict,
                ["findings"] = RunJson.Sentences(calibration.Findings),
            });
        }
        else
        {
            Terminal.Print(Figure.Table([
                ["Board", $"{board.Name}: {board.Description.Name}, {Wording.Count(lanes, "lane")} self-tested"],
                .. DesignText.Heading(job.Task, plan.Nominal),
                [],
                ["Output", "gain", "zero", "noise", "residual", "(the last three in ADC codes)"],
                .. calibration.Measured!.Select(Row),
                [],
                ["Verdict", verdict],
                .. calibration.Findings.Select(finding => new[] { "Finding", finding })]));
        }

        return calibration.Findings.Count == 0 ? Exit.Done : Exit.Failed;
    }

    private static string[] Row(RowErrors row, int output) =>
    [
        $"  {output}", $"{row.Gain - 1:+0.00%;-0.00%}", $"{row.Offset:+0.0;-0.0}",
        $"{row.Noise:0.00}", $"{row.Residual:0.00}", "",
    ];
}
