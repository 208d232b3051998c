namespace TaskQuant.Theory;

/// <summary>What came of trying a network: its rival, and whether it earned its place.</summary>
/// <param name="Linear">The best linear design in the same bits.</param>
/// <param name="Stretches">On each stretch of rows that it was not trained on, its error over the linear one's.</param>
/// <param name="Objection">Why it gave way to the linear design; null if it did not.</param>
internal sealed record Learning(Design Linear, double[] Stretches, string? Objection = null)
{
    /// <summary>On no stretch may the network be worse than this, and on all together it must be better than that.</summary>
    private const double WorstStretch = 1.25, Worthwhile = 0.95;

    /// <summary>The same, with any objection to a network's design as it is finally held.</summary>
    public Learning Judging(Design network)
    {
        double ratio = network.ErrorRate / Linear.ErrorRate is double rates and >= 0 ? rates : network.Mse / Linear.Mse;
        return this with
        {
            Objection = Stretches.Any(it => !(it <= WorstStretch))
                ? $"on stretches of the design rows that it was not trained on, its error was {Listed} times the linear " +
                    $"one's, and above {WorstStretch} it cannot be trusted with new rows"
                : !(ratio < Worthwhile) ? $"its predicted error is {ratio:0.00} times the linear one's" : null,
        };
    }

    public string Listed => string.Join(", ", Stretches.Select(it => $"{it:0.00}"));

    public IEnumerable<string> Findings => Objection is null ? [] :
        [$"The network gave way to the linear decoder of {Linear.Method}: {Objection}."];

    public Design Marking(Design design) => design with { Method = Learned.Title, Learning = this };
}
