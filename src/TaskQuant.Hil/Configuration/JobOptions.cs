using System.ComponentModel.DataAnnotations;

namespace TaskQuant.Hil;

/// <summary>Where the frames come from, beside the task's own file.</summary>
internal sealed record SignalOptions
{
    [Display(Prompt = "DB", Description = "Scale a model's noise to this signal-to-noise ratio")]
    public string? Snr { get; init; }

    [Display(Prompt = "NAME|FILE", Description = "Design for --task, but draw the frames from this task")]
    public string? TestTask { get; init; }
}

/// <summary>How to design. A saved design takes the place of all these.</summary>
internal sealed record DesignOptions
{
    [Display(Prompt = "N", Description = "The budget for one frame's codes")]
    public string Bits { get; init; } = "8";

    [Display(Prompt = "NAME", Description =
        "waterfilling, mmse-first, digital-only, partial-sums, allocated, lloyd-max, posterior, best or learned")]
    public string? Method { get; init; }

    [Display(Prompt = "P", Description = "Conversions in a frame [default: searched]")]
    [Range(1, int.MaxValue)]
    public int? Outputs { get; init; }

    [Display(Prompt = "X", Description = "The ADC's range in standard deviations [default: searched]")]
    public double? Eta { get; init; }

    [Display(Prompt = "N", Description = "Sets of snapshots, for an eigen-spectrum task [default: searched]")]
    public int[] Sets { get; init; } = [];

    [Display(Prompt = "L", Description = "The levels of every conversion; with --outputs, in place of --bits")]
    public int[] Levels { get; init; } = [];

    [Display(Prompt = "ALPHABET", Description = "What the weights may be: full (default), sign, ternary or phase:BITS")]
    public string? Combiner { get; init; }

    [Display(
        Prompt = "all|subarrays", Description = "Whether a chain sees all inputs (default), or its own run of them")]
    public string? Connect { get; init; }

    [Display(Prompt = "on|off", Description = "[default: on for the paper's linear systems]")]
    public bool? Dither { get; init; }
}

/// <summary>Which board.</summary>
internal sealed record BoardOptions
{
    [Display(Prompt = "ADDRESS", Description = BoardAddress.Forms)]
    public string? Board { get; init; }

    [Display(Prompt = "NAME=VALUE[@FRAME]", Description =
        "Break an emulated board: gain, offset, noise, stuck-bit, dead-input, dead-output, swap-outputs, dither")]
    public string[] Fault { get; init; } = [];
}

/// <summary>How to run.</summary>
internal sealed record RunOptions
{
    [Display(Prompt = "FILE", Description =
        "Use this saved design in place of designing. A bare combiner gets its quantizers and decoder")]
    public string[] Design { get; init; } = [];

    [Display(Prompt = "N", Description = "Frames to play [default: 100000, or each held-out row once]")]
    [Range(1, 1e15)]
    public long? Frames { get; init; }

    [Display(Prompt = "N", Description = "The same seed gives the same result [default: 1]")]
    public ulong Seed { get; init; } = 1;

    [Display(Description = "Trust the board's handshake instead of measuring")]
    public bool NoCalibrate { get; init; }

    [Display(Description = "Convert the board's own input in place of the task's frames")]
    public bool Live { get; init; }
}

/// <summary>The live input.</summary>
internal sealed record LiveOptions
{
    [Display(Prompt = "HZ", Description = "Live frames a second [default: as fast as the board can]")]
    [Range(LiveInput.LeastRate, LiveInput.MostRate)]
    public double? Rate { get; init; }

    [Display(Prompt = "V,V,...", Description = "Live volts for one unit of each input, or one value for all")]
    public double[] VoltsPerUnit { get; init; } = [];

    [Display(Prompt = "V,V,...", Description = "Live volts when an input is 0, likewise")]
    public double[] OffsetVolts { get; init; } = [];

    public LiveInput Input => new() { Rate = Rate, VoltsPerUnit = VoltsPerUnit, OffsetVolts = OffsetVolts };
}
