namespace TaskQuant.Firmware;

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
