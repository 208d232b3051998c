namespace TaskQuant.Theory;

/// <summary>The digital side: from a frame's codes to its estimate.</summary>
public abstract class Decoder
{
    private protected Decoder()
    {
    }

    /// <summary>What a file must hold, beside the channels, to make this decoder again.</summary>
    internal abstract DecoderRecipe Recipe { get; }

    internal abstract int Targets { get; }

    /// <summary>
    /// Writes the estimate, less the design's target mean. Allocates nothing, and is safe on any thread.
    /// </summary>
    public abstract void Decode(ReadOnlySpan<int> codes, Span<double> estimate);

    /// <summary>The same decoder behind other quantizers.</summary>
    internal Decoder On(IReadOnlyList<Channel> channels) => Recipe.Build(channels);
}
