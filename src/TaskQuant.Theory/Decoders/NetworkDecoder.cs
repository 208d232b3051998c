using System.Numerics.Tensors;

namespace TaskQuant.Theory;

/// <summary>A learned design's decoder: a <see cref="Theory.Network"/> on the codes' values.</summary>
internal sealed class NetworkDecoder : Decoder
{
    public const string Kind = "network";

    private readonly Landmarks landmarks;
    private readonly double[][] values, linear, first, second, last;
    private readonly double[] firstBias, secondBias, bias;
    private readonly double[]? priors;

    /// <param name="network">In the targets' units, less their mean.</param>
    /// <param name="priors">For labels, the targets' mean. The network then gives log odds.</param>
    /// <param name="landmarks">Of the frames that it was trained on.</param>
    /// <param name="channels">The quantizers before it.</param>
    public NetworkDecoder(
        Network network, IEnumerable<double>? priors, Landmarks landmarks, IReadOnlyList<Channel> channels)
    {
        (Network, this.priors, this.landmarks) = (network, priors?.ToArray(), landmarks);
        values = [.. channels.Select(channel => channel.Values)];
        (linear, first) = (network.Linear.ToRowArrays(), network.First.ToRowArrays());
        (second, last) = (network.Second.ToRowArrays(), network.Last.ToRowArrays());
        (firstBias, secondBias, bias) = ([.. network.FirstBias], [.. network.SecondBias], [.. network.Bias]);
    }

    public Network Network { get; }

    public bool GivesLabels => priors is not null;

    /// <summary>What rows that it was not trained on added to its MSE, and to its error rate.</summary>
    public (double Mse, double ErrorRate) Optimism { get; init; }

    internal override int Targets => bias.Length;

    internal override DecoderRecipe Recipe
    {
        get
        {
            Dictionary<string, double[]> parameters = Network.Parameters();
            (parameters["landmarks"], parameters["reach"]) = (landmarks.Points, [landmarks.Reach]);
            parameters["optimism"] = [Optimism.Mse, Optimism.ErrorRate];
            if (priors is not null)
                parameters["priors"] = priors;
            return new(Kind, parameters);
        }
    }

    public static NetworkDecoder From(DecoderRecipe recipe, IReadOnlyList<Channel> channels)
    {
        Network network = Network.From(recipe, channels.Count);
        double[]? priors = recipe.Parameters.ContainsKey("priors") ? recipe.Get("priors", network.Bias.Count) : null;
        double[] optimism = recipe.Get("optimism", 2);
        return new(network, priors, new(recipe.Get("landmarks"), recipe.Get("reach", 1)[0]), channels)
        {
            Optimism = (optimism[0], optimism[1]),
        };
    }

    public NetworkDecoder With(IReadOnlyList<Channel> channels, (double Mse, double ErrorRate) optimism) =>
        new(Network, priors, landmarks, channels) { Optimism = optimism };

    /// <summary>In place, and safe from overflow.</summary>
    public static void SoftMax(Span<double> logs)
    {
        const double Negligible = -50;
        double largest = TensorPrimitives.Max<double>(logs), sum = 0;
        foreach (ref double log in logs)
            sum += log = Math.Exp(Math.Max(log - largest, Negligible));
        TensorPrimitives.Divide(logs, sum, logs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Decode(ReadOnlySpan<int> codes, Span<double> estimate)
    {
        Span<double> q = stackalloc double[values.Length];
        Span<double> hidden = stackalloc double[first.Length], deeper = stackalloc double[second.Length];
        for (int i = 0; i < q.Length; i++)
            q[i] = values[i][codes[i]];
        Activate(first, firstBias, q, hidden);
        Activate(second, secondBias, hidden, deeper);
        estimate = estimate[..bias.Length];
        for (int t = 0; t < bias.Length; t++)
            estimate[t] = bias[t] + Kernels.Dot(q, linear[t]) + Kernels.Dot(deeper, last[t]);
        if (priors is null)
            return;
        SoftMax(estimate);
        TensorPrimitives.Subtract(estimate, priors, estimate);
    }

    /// <summary>Whether a frame's codes are like some that the network was trained on.</summary>
    public bool Knows(ReadOnlySpan<ushort> codes)
    {
        Span<double> q = stackalloc double[values.Length];
        for (int i = 0; i < q.Length; i++)
            q[i] = values[i][codes[i]];
        return landmarks.Cover(q);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Activate(double[][] weights, double[] biases, ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        Span<double> gates = stackalloc double[outputs.Length];
        for (int i = 0; i < outputs.Length; i++)
            outputs[i] = biases[i] + Kernels.Dot(inputs, weights[i]);
        TensorPrimitives.Sigmoid<double>(outputs, gates);
        TensorPrimitives.Multiply<double>(outputs, gates, outputs);
    }
}
