namespace TaskQuant.Theory;

/// <summary>
/// Converts each mode by itself, with the levels that it deserves and at its best loading, undithered.
/// </summary>
internal sealed class Allocated() : Method<LinearTask>("allocated")
{
    public override QuantizerKind Quantizers { get; } = new(Identical: false, IsUniform: true);

    protected override Design Design(LinearTask task, DesignRequest request) =>
        new Conversions(task, request, Name, Quantizers).OfModes();
}
