using System.Numerics.Tensors;

namespace TaskQuant.Theory;

/// <summary>A <see cref="Network"/> in training, with its loss. An instance serves one thread.</summary>
/// <param name="start">Its first weights.</param>
/// <param name="goal">What it is to give.</param>
/// <param name="examples">How many it learns from.</param>
internal sealed class TrainedNetwork(Network start, Goal goal, int examples)
{
    /// <summary>The weight decay, times the examples. A prior counts for less the more data there is.</summary>
    private const float Prior = 1000;

    private readonly Layer linear = new(start.Linear, start.Bias);
    private readonly Layer first = new(start.First, start.FirstBias, Prior / examples);
    private readonly Layer second = new(start.Second, start.SecondBias, Prior / examples);
    private readonly Layer last = new(start.Last, 0 * start.Bias, Prior / examples);
    private readonly Silu afterFirst = new(start.FirstBias.Count), afterSecond = new(start.SecondBias.Count);

    public Parameter[] Parameters =>
        field ??= [.. new[] { linear, first, second, last }.SelectMany(layer => new[] { layer.Weights, layer.Bias })];

    public Network Network => new(
        linear.Matrix, first.Matrix, first.Offsets, second.Matrix, second.Offsets, last.Matrix,
        linear.Offsets + last.Offsets);

    /// <summary>
    /// The minibatch's loss. It sets the parameters' gradients, and adds that in q to <paramref name="dq"/>.
    /// </summary>
    public double Learn(float[][] q, float[][] targets, float[][]? dq)
    {
        float[][] z = last.Forward(afterSecond.Forward(second.Forward(afterFirst.Forward(first.Forward(q)))));
        foreach ((float[] sum, float[] term) in z.Zip(linear.Forward(q)))
            TensorPrimitives.Add<float>(sum, term, sum);
        double loss = goal.Loss(z, targets);
        linear.Backward(z, dq);
        last.Backward(z, afterSecond.Gradient);
        second.Backward(afterSecond.Backward(), afterFirst.Gradient);
        first.Backward(afterFirst.Backward(), dq);
        return loss;
    }
}
