using System.Device.Gpio;
using System.Device.Spi;
using CsCheck;
using TaskQuant.Boards;
using TaskQuant.Emulator;
using TaskQuant.Firmware;
using TaskQuant.Protocol;
using static TaskQuant.Hardware.Tests.Rigs;

namespace TaskQuant.Hardware.Tests;

/// <summary>The real drivers, on the chip models.</summary>
public class SpiBoardTests
{
    [Fact]
    public void The_chips_and_the_block_front_end_give_identical_codes_with_errors_noise_and_clipping() =>
        Gen.Select(Gen.Int[1, 130], Gen.Int[1, 20], Gen.Int[1, 8], Gen.Int[100, 2048], Gen.Int).Holds(job =>
        {
            (int inputs, int outputs, int lanes, int weightSpread, int seed) = job;
            PartErrors errors = Reference.Errors with { Seed = (uint)seed, Noise = 2 };
            BoardProfile profile = WithLanes(lanes) with { Errors = errors };
            var random = new Random(seed);
            var chips = new ChipBoard(profile) { LiveVolts = Volts(seed) };
            using Board spi = Connect(Spi(profile, chips)), emulator = Connect(Emulated(profile, Frames(Volts(seed))));

            BoardProgram program = AnyProgram(random, inputs, outputs, weightSpread);
            BoardProgram onePass = AnyProgram(random, inputs, Math.Min(outputs, lanes), weightSpread);
            ushort[] stimulus = Words(random, inputs * random.Next(1, 10));
            Assert.Equal(emulator.Play(program, RunMode.Raw, stimulus), spi.Play(program, RunMode.Raw, stimulus));
            Assert.Equal(emulator.Listen(onePass, frames: 5), spi.Listen(onePass, frames: 5));
            Assert.Equal(emulator.Play(program, RunMode.Codes, stimulus), spi.Play(program, RunMode.Codes, stimulus));
            Assert.Empty(chips.Monitor.Objections);
        }, 60);

    [Fact]
    public void The_handshake_allows_for_a_slow_clock()
    {
        // 128 bits of weights at 100 kHz.
        Wiring slow = Reference.Wiring with { Weights = Reference.Wiring.Weights with { Hertz = 100_000 } };
        using Board board = Connect(Spi(Reference with { Wiring = slow }, new ChipBoard(Reference)));
        Assert.InRange(board.Description.Pace.TermMicroseconds, 1280 + 15 + 5, 1400);
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, null)]
    [InlineData(false, 0)]
    [InlineData(false, 5)]
    public void An_absent_or_broken_chain_is_named(bool floatsHigh, int? cutBefore)
    {
        var miswiring = new Miswiring(cutBefore is null ? Chip.Weights : null, floatsHigh, ChainCutBefore: cutBefore);
        Assert.StartsWith(
            "The AD5443 chain on /dev/spidev0.1 returns nothing",
            Assert.Throws<BoardException>(() => Spi(Reference, new ChipBoard(Reference, miswiring))).Message);
    }

    [Theory]
    [InlineData(3, 8)]
    [InlineData(8, 3)]
    public void A_chain_of_another_length_is_counted(int fitted, int expected) =>
        Assert.Contains(
            $"has {fitted} chips, not the profile's {expected}",
            Assert.Throws<BoardException>(() => Spi(WithLanes(expected), new ChipBoard(WithLanes(fitted)))).Message);

    [Fact]
    public void An_adc_whose_data_line_floats_high_is_named()
    {
        var chips = new ChipBoard(Reference, new Miswiring(Chip.Adc, MisoFloatsHigh: true));
        using Board board = Connect(Spi(Reference, chips));
        Assert.StartsWith(
            "The MCP3208 on /dev/spidev1.0 does not answer",
            Assert.Throws<BoardException>(() => board.Play(AnyProgram(new Random(1), 1, 1), RunMode.Raw, [0])).Message);
    }

    [Fact]
    public void A_pin_that_cannot_be_had_is_named()
    {
        BoardProfile profile = Reference with { Wiring = Reference.Wiring with { ResetPin = 99 } };
        Assert.StartsWith(
            "GPIO 99 is busy or does not exist",
            Assert.Throws<BoardException>(() => Spi(profile, new ChipBoard(Reference))).Message);
    }

    [Fact]
    public void A_chip_that_shifts_but_does_not_hold_its_code_is_named()
    {
        var host = new TappedHost { Tap = reply => reply[^7] ^= (byte)(reply.Length == 16 ? 0x10 : 0) };
        Assert.Contains("from lane 3", Assert.Throws<BoardException>(() => new SpiBoard(Reference, host)).Message);
    }

    [Fact]
    public void A_failed_transfer_is_a_board_error_and_closes_every_device()
    {
        var host = new TappedHost { Tap = _ => throw new IOException("Error 5") };
        Assert.Contains("(Error 5)", Assert.Throws<BoardException>(() => new SpiBoard(Reference, host)).Message);
        Assert.Equal(0, host.OpenDevices);
    }

    [Fact]
    public void A_transfer_that_fails_in_mid_run_is_a_board_error()
    {
        var host = new TappedHost();
        var spi = new SpiBoard(Reference, host);
        using (Board board = Connect(new MemoryLink(spi.PowerUp, spi)))
        {
            host.Tap = _ => throw new IOException("Error 5");
            Assert.Throws<BoardException>(() => board.Play(AnyProgram(new Random(1), 1, 1), RunMode.Raw, [0]));
        }

        Assert.Equal(0, host.OpenDevices);
    }

    /// <summary>A healthy board whose replies pass through <see cref="Tap"/>.</summary>
    private sealed class TappedHost : ISpiHost
    {
        private readonly SimulatedPi _pi = new(new ChipBoard(Reference), Reference.Wiring);

        public Action<Span<byte>> Tap { get; set; } = _ => { };

        public int OpenDevices { get; private set; }

        public SpiDevice OpenSpi(SpiConnectionSettings settings)
        {
            OpenDevices++;
            return new Device(this, _pi.OpenSpi(settings));
        }

        public GpioController OpenGpio(int? chip) => _pi.OpenGpio(chip);

        public void Wait(int microseconds) => _pi.Wait(microseconds);

        private sealed class Device(TappedHost host, SpiDevice inner) : SpiDevice
        {
            public override SpiConnectionSettings ConnectionSettings => inner.ConnectionSettings;

            public override void Read(Span<byte> buffer) => inner.Read(buffer);

            public override void Write(ReadOnlySpan<byte> buffer) => inner.Write(buffer);

            public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
            {
                inner.TransferFullDuplex(writeBuffer, readBuffer);
                host.Tap(readBuffer);
            }

            protected override void Dispose(bool disposing)
            {
                host.OpenDevices--;
                base.Dispose(disposing);
            }
        }
    }
}
