namespace TaskQuant.Firmware;

/// <summary>Where the reference board's chips are on a Raspberry Pi.</summary>
/// <param name="GpioChip">The N of /dev/gpiochipN; null to search.</param>
/// <param name="LivePin">High selects the live input in place of the stimulus DAC.</param>
internal sealed record Wiring(
    SpiPort Dac, SpiPort Weights, SpiPort Adc, int? GpioChip, int PhasePin, int ResetPin, int LivePin);

internal sealed record SpiPort(int Bus, int ChipSelect, int Hertz);
