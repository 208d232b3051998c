using MathNet.Numerics.LinearAlgebra;
using TaskQuant.Boards;
using TaskQuant.Emulator;
using TaskQuant.Firmware;
using TaskQuant.Theory;
using static TaskQuant.Bench.Tests.TestBoards;

namespace TaskQuant.Bench.Tests;

public class LiveTests
{
    // Twenty thermometers around 300 K, each with noise of 1 K, at 50 mV/K and 0.5 V at their mean.
    private static readonly LinearTask Temperature = LinearTask.FromObservation(
        "temperature", Matrix<double>.Build.Dense(20, 1, 1), Matrix<double>.Build.Dense(1, 1, 25),
        Matrix<double>.Build.DenseIdentity(20), Vector<double>.Build.Dense(1, 300));

    private static readonly LiveWiring Wiring = LiveWiring.For(Temperature, [0.05], [-14.5]);

    private static readonly Job Live = new(Temperature, new DesignRequest { Bits = 9, Eta = 4 }) { Live = Wiring, Frames = 20_000 };

    [Fact]
    public void Estimates_come_in_the_targets_own_units_without_the_stimulus_dacs_offset()
    {
        // This offset would be worth 0.24 K if calibration carried it over to the live input.
        BoardProfile profile = ProfileFile.Parse("""{ "errors": { "stimulus": { "offset": 6 } } }""", "test");
        var estimates = new Estimates();

        RunResult result = Run(Board(volts => volts.Fill(-14.5 + (0.05 * 304)), profile), Live, estimates);

        Assert.Equal(Verdict.None, result.Verdict);
        Assert.Equal(4 * 500.0 / 501, estimates.All.Average(), 0.06);
        Assert.Equal(300, result.Setup.Design.TargetMean[0]);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void A_signal_larger_than_the_model_shows_in_the_clipping_rate(double size, bool reported)
    {
        LiveSignal signal = LiveWiring.For(Temperature, [0.05 * size], [0.5 - (15 * size)]).Signal(Temperature, 1);

        RunResult result = Run(Board(signal), Live);

        Assert.Equal(reported, result.Findings.Any(finding => finding.Contains("clipping far more")));
        Assert.Equal(6.8e-5, result.Clipping[0].Expected, 1e-5);
    }

    [Fact]
    public void Blocks_lost_on_the_line_are_counted_and_the_rest_keep_their_frame_numbers()
    {
        Job job = Live with { Calibrate = false };
        Estimates clean = new(), damaged = new();
        Run(Board(Wiring.Signal(Temperature, 1)), job, clean);

        RunResult result = Run(new DamagingLink(Board(Wiring.Signal(Temperature, 1)), 5000), job, damaged);

        Assert.InRange(result.Tally.FramesLost, 1, 10_000);
        Assert.Equal(20_000, result.Tally.Frames + result.Tally.FramesLost);
        Assert.Equal(damaged.Frames.Select(frame => clean.All[(int)frame]), damaged.All);
    }

    [Fact]
    public void A_paced_board_accounts_for_every_frame()
    {
        RunResult result = Run(Board(Wiring.Signal(Temperature, 1)), Live with { Frames = 300, LivePeriod = TimeSpan.FromMilliseconds(1) });

        Assert.Equal(300, result.Tally.Frames + result.Tally.FramesLost);
        Assert.True(result.Tally.Frames > 0);
    }

    private static MemoryLink Board(LiveSignal signal, BoardProfile? profile = null) =>
        new(new EmulatedBoard(profile ?? ProfileFile.Reference, [], signal).PowerUp);

    private sealed class Estimates : IRunListener
    {
        public List<double> All { get; } = [];

        public List<long> Frames { get; } = [];

        public void Scored(Batch batch, Tally tally)
        {
            All.AddRange(batch.Estimates[..batch.Frames]);
            Frames.AddRange(Enumerable.Range(0, batch.Frames).Select(frame => batch.First + frame));
        }
    }
}
