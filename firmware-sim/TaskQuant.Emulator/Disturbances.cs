using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using TaskQuant.Firmware;
using TaskQuant.Protocol;

namespace TaskQuant.Emulator;

/// <summary>What changes with time on a board: Gaussian noise, mains hum, and the drift of its gain and zero.</summary>
/// <remarks>
/// Its clock is the count of conversions, each taken to last about a millisecond. So a board gives the same words on
/// any machine and under any firmware.
/// </remarks>
/// <param name="unit">What one ADC code is in the results.</param>
internal sealed class Disturbances(PartErrors errors, uint seed, int unit)
{
    private const int TableBits = 10, TableSize = 1 << TableBits, ToIndex = 32 - TableBits;

    /// <summary>0.0618 of a cycle, in 2⁻³²: far from any simple fraction, so no frame keeps step with it.</summary>
    private const uint HumStep = 0x0FD258FD;

    /// <summary>The temperature goes through a cycle in a quarter of an hour.</summary>
    private const double DriftPeriod = 1 << 20;

    private static readonly double[] Quantiles = Table(share => Normal.InvCDF(0, 1, share));
    private static readonly double[] Sine = Table(share => Math.Sin(Math.Tau * share));

    private readonly int[] _noise = Scaled(Quantiles, errors.Noise * unit), _hum = Scaled(Sine, errors.Hum * unit);

    /// <summary>What is added to the ADC's input in a conversion, drift aside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(uint conversion)
    {
        uint draw = Dither.Mix(seed + (conversion * 0x9E3779B9)), index = draw >> ToIndex;
        int noise = index is 0 or TableSize - 1 ? Tail(draw) : _noise[index];
        return noise + _hum[(conversion * HumStep) >> ToIndex];
    }

    public void AddTo(Span<int> inputs, uint firstConversion)
    {
        if (errors is { Noise: 0, Hum: 0 })
            return;
        for (int i = 0; i < inputs.Length; i++)
            inputs[i] += At(firstConversion + (uint)i);
    }

    /// <summary>The gain's error as a share, and the zero's.</summary>
    public (double Gain, int Zero) DriftAt(uint conversion)
    {
        double warmth = Math.Sin(Math.Tau * conversion / DriftPeriod);
        return (errors.Drift.Gain * warmth, (int)Math.Round(errors.Drift.Zero * warmth * unit));
    }

    // The table would end at 3.3 deviations. All 32 bits of a draw reach 6.3.
    private int Tail(uint draw) => (int)Math.Round(Normal.InvCDF(0, errors.Noise * unit, (draw + 0.5) / (1L << 32)));

    private static double[] Table(Func<double, double> of) =>
        [.. Enumerable.Range(0, TableSize).Select(index => of((index + 0.5) / TableSize))];

    private static int[] Scaled(double[] table, double size) =>
        Array.ConvertAll(table, it => (int)Math.Round(it * size));
}
