namespace TaskQuant.Theory;

/// <summary>
/// Like <see cref="Allocated"/>, with a Lloyd-Max table for each mode; trained, if the task is a recording.
/// </summary>
internal sealed class LloydMax() : Method<LinearTask>("lloyd-max")
{
    protected override bool TakesEta => false;

    public override QuantizerKind Quantizers { get; } = new(Identical: false, IsUniform: false);

    protected override Design Design(LinearTask task, DesignRequest request) =>
        new Conversions(task, request, Name, Quantizers).OfModes();
}
