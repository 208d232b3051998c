namespace TaskQuant.Theory;

/// <summary>What to design. Whatever is left null is searched, for the least predicted MSE.</summary>
public sealed record DesignRequest
{
    /// <summary>One of <see cref="Designer.Methods"/>; by default the paper's design for this kind of task.</summary>
    public string? Method { get; init; }

    /// <summary>log₂M, for a whole frame.</summary>
    public int Bits { get; init; }

    /// <summary>p, the conversions in a frame. For `allocated` and `lloyd-max`, the most that they may use.</summary>
    public int? Outputs { get; init; }

    /// <summary>η, the ADC's range in standard deviations of its input.</summary>
    public double? Eta { get; init; }

    /// <summary>How many sums to make of an eigen-spectrum task's snapshots.</summary>
    public int? Sets { get; init; }

    /// <summary>By default on for the paper's linear systems. No other method dithers.</summary>
    public bool? Dither { get; init; }

    public HardwareLimits Limits { get; init; } = new();
}
