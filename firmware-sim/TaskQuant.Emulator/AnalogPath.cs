using System.Numerics;
using System.Runtime.CompilerServices;
using TaskQuant.Firmware;
using TaskQuant.Protocol;

namespace TaskQuant.Emulator;

/// <summary>
/// One board's analog behaviour, part errors included, in fixed point. The block front end and the chip models both
/// compute through it.
/// </summary>
/// <remarks>
/// An integrator is a 32-bit integer in which half the ADC's range is 2²⁸. With words of up to 15 bits and no errors
/// the ADC's word is exactly clamp(⌊D + Σ X·W/gain⌋). With 16 bits each term is first rounded, to 2⁻¹³ of a code.
/// </remarks>
internal sealed class AnalogPath
{
    private const int HalfRangeBits = 28, OperandBits = 15, DroopBits = 20, GainBits = 20;

    /// <summary>Voltages at the ADC are kept to 1/256 of a code.</summary>
    private const int AdcFraction = 8;

    private readonly BoardProfile _profile;
    private readonly TransferError[] _weightErrors;
    private readonly int[] _stimulus, _dither, _adcErrors, _gains, _offsets, _charges;
    private readonly int _stimulusFraction, _weightFraction, _chargeFraction, _productShift, _droop, _limit;
    private readonly long _noise;
    private readonly uint _noiseSeed;
    private uint _conversions;

    public AnalogPath(BoardProfile profile)
    {
        (_profile, WordSizes bits, PartErrors errors) = (profile, profile.Bits, profile.Errors);
        uint Seed(int part) => Dither.Mix(Dither.Mix(errors.Seed) + (uint)part);
        int[] PerLane(double[] values, int fraction) =>
            [.. Enumerable.Range(0, Lanes).Select(lane => (int)Math.Round(values[lane % values.Length] * (1 << fraction)))];

        _stimulusFraction = Math.Max(0, OperandBits - bits.Stimulus);
        _weightFraction = Math.Max(0, OperandBits - bits.Weight);
        _chargeFraction = HalfRangeBits - (bits.Adc - 1);
        _productShift = bits.Stimulus + _stimulusFraction + bits.Weight + _weightFraction - 2 - HalfRangeBits;
        _stimulus = new TransferError(errors.Stimulus, bits.Stimulus, Seed(0)).Values(bits.StimulusZero, _stimulusFraction);
        _dither = new TransferError(errors.Dither, bits.Adc, Seed(1)).Values(0, AdcFraction);
        _adcErrors = [.. new TransferError(errors.Adc, bits.Adc, Seed(2)).Values(0, AdcFraction)
            .Select((value, code) => value - (code << AdcFraction))];
        _noiseSeed = Seed(3);
        _weightErrors = [.. Enumerable.Range(4, Lanes).Select(part => new TransferError(errors.Weight, bits.Weight, Seed(part)))];
        _gains = [.. PerLane(errors.LaneGains, GainBits).Select(error => (1 << GainBits) + error)];
        _offsets = PerLane(errors.LaneOffsets, AdcFraction);
        _charges = PerLane(errors.LaneCharges, _chargeFraction);
        _droop = (int)Math.Round(errors.Droop * (1 << DroopBits));
        _limit = (int)(profile.Headroom * (1 << HalfRangeBits));
        _noise = (long)Math.Round(errors.Noise / TransferError.DrawDeviation * (1 << (AdcFraction + 16)));
    }

    public int Lanes => _profile.Capacity.Lanes;

    /// <summary>The stimulus DAC's output for each of its words.</summary>
    public ReadOnlySpan<int> Stimulus => _stimulus;

    /// <summary>The live input, on the scale of <see cref="Stimulus"/>.</summary>
    public int Live(double volts) =>
        (int)Math.Round(Math.Clamp(volts / _profile.LiveVolts, -1, 1) * (_profile.Bits.StimulusZero << _stimulusFraction));

    public int Weight(int lane, int word) =>
        ((word - _profile.Bits.WeightZero) << _weightFraction) + _weightErrors[lane].At(word, _weightFraction);

    /// <summary>What a lane's switches inject in each term.</summary>
    public int Charge(int lane) => _charges[lane];

    /// <summary>One PHASE edge: the integrator droops, takes its term and the injected charge, and may clip.</summary>
    public int Integrate(int held, int input, int weight, int charge)
    {
        int term = ((input * weight) + (1 << _productShift >> 1)) >> _productShift;
        return Math.Clamp(held - ((held >> DroopBits) * _droop) + term + charge, -_limit, _limit);
    }

    /// <summary>The same for several lanes side by side, with its constants in registers.</summary>
    public VectorIntegrator Vectorised => new(_productShift, new(1 << _productShift >> 1), new(_droop), new(-_limit), new(_limit));

    /// <summary>One conversion of a lane. Its noise depends on how many came before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ushort Convert(int lane, int held, int ditherWord)
    {
        int input = (int)(((long)held * _gains[lane]) >> (GainBits + _chargeFraction - AdcFraction))
            + _offsets[lane] + _dither[ditherWord] + (int)((TransferError.Draw(_noiseSeed, _conversions++) * _noise) >> 16);
        return (ushort)Word(input + _adcErrors[Word(input)]);
    }

    private int Word(int input) => Math.Min(Math.Max(input >> AdcFraction, 0), _adcErrors.Length - 1);

    internal readonly record struct VectorIntegrator(
        int ProductShift, Vector<int> Half, Vector<int> Droop, Vector<int> Floor, Vector<int> Ceiling)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<int> Integrate(Vector<int> held, int input, Vector<int> weights, Vector<int> charges)
        {
            Vector<int> added = (((weights * input) + Half) >> ProductShift) + charges;
            return Vector.Min(Vector.Max(held + added - ((held >> DroopBits) * Droop), Floor), Ceiling);
        }
    }
}
