using TaskQuant.Protocol;

namespace TaskQuant.Firmware;

/// <summary>One board, as a JSON file in hardware/ describes it. docs/boards.md explains each field.</summary>
/// <param name="Headroom">Where the integrator clips, as a multiple of the ADC's range.</param>
/// <param name="LiveVolts">The live input's full scale.</param>
internal sealed record BoardProfile(
    int Version,
    string Name,
    WordSizes Bits,
    double Headroom,
    double LiveVolts,
    Capacity Capacity,
    NominalNoise Noise,
    Tolerances Tolerances,
    PartErrors Errors,
    Wiring Wiring)
{
    /// <summary>The handshake. A full-scale stimulus at a full-scale weight spans the ADC's range.</summary>
    public BoardDescription Describe(Pace? pace = null) => new(
        Name, Bits, Bits.StimulusZero * Bits.WeightZero / Bits.AdcZero, (int)(Headroom * Bits.AdcZero),
        (int)Math.Round(1e6 * LiveVolts), Capacity, pace ?? new Pace(0, 0), Noise, Tolerances);
}

/// <summary>What is wrong with an emulated board's parts. The handshake tells the host none of it.</summary>
/// <param name="LaneGains">Each lane's gain error, as a share. A short list repeats, as the other two do.</param>
/// <param name="LaneOffsets">In ADC codes.</param>
/// <param name="LaneCharges">The ADC codes that each term injects.</param>
/// <param name="Droop">The share of its charge that an integrator loses in each term.</param>
/// <param name="Noise">All of the noise, rms, at the ADC's input and in its codes.</param>
internal sealed record PartErrors(
    uint Seed,
    double[] LaneGains,
    double[] LaneOffsets,
    double[] LaneCharges,
    double Droop,
    double Noise,
    ConverterErrors Stimulus,
    ConverterErrors Weight,
    ConverterErrors Dither,
    ConverterErrors Adc);

/// <summary>In the converter's own codes: the offset, the peak of the INL curve, and the rms of the DNL.</summary>
internal sealed record ConverterErrors(double Offset, double Inl, double Dnl);

/// <summary>Where the reference board's chips are on a Raspberry Pi.</summary>
/// <param name="GpioChip">The N of /dev/gpiochipN; null to search.</param>
/// <param name="LivePin">High selects the live input in place of the stimulus DAC.</param>
internal sealed record Wiring(
    SpiPort Dac, SpiPort Weights, SpiPort Adc, int? GpioChip, int PhasePin, int ResetPin, int LivePin);

internal sealed record SpiPort(int Bus, int ChipSelect, int Hertz);
