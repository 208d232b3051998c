namespace TaskQuant.Theory;

/// <summary>
/// Trains the combiner together with a small network behind the ADC, after Shlezinger and Eldar's "Deep Task-Based
/// Quantization". A network that does not beat the best linear design gives way to it.
/// </summary>
internal sealed class Learned() : Method(Title)
{
    public const string Title = "learned";

    public override bool RunsUnasked => false;

    protected override bool TakesEta => false;

    // For Gaussian signals the linear estimate is the best there is.
    public override bool Suits(EstimationTask task) => task is LinearTask { IsGaussian: false };

    public override Design Design(EstimationTask task, DesignRequest request)
    {
        Design linear = Designer.Design(task, Rival(request));
        (Design? network, Learning learning) = new Learner((LinearTask)task, request).Learn(linear);
        learning = network is null ? learning : learning.Judging(network);
        return learning.Marking(learning.Objection is null ? network! : linear);
    }

    /// <summary>The request for the linear design that a network must beat.</summary>
    public static DesignRequest Rival(DesignRequest request) => request with { Method = Designer.Best };
}
