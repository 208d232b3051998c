namespace TaskQuant.Theory;

/// <summary>What is measured (the n inputs x of a frame) and what is wanted from it (the k targets s).</summary>
public abstract class EstimationTask
{
    /// <summary>The most inputs of a task, and the most targets.</summary>
    internal const int MaxInputs = 4096, MaxTargets = 512;

    private protected EstimationTask(TaskFacts facts) => Facts = facts;

    public string Name => Facts.Name;

    /// <summary>n.</summary>
    public int Inputs => InputMean.Count;

    /// <summary>k.</summary>
    public int Targets => TargetMean.Count;

    public Vector InputMean => Facts.InputMean;

    public Vector TargetMean => Facts.TargetMean;

    public Matrix InputCovariance => Facts.InputCovariance;

    /// <summary>The MSE of the best estimate with no quantization; for a recording, its leave-one-out error.</summary>
    public double Mmse => Facts.Mmse;

    /// <summary>The MSE of answering with the targets' means.</summary>
    public double PriorVariance => Facts.TargetVariances * TargetWeights;

    /// <summary>What each target's squared error counts for in every MSE: 1, or 1/variance when standardized.</summary>
    public Vector TargetWeights => Facts.TargetWeights;

    public IReadOnlyList<string> InputNames => Facts.InputNames;

    public IReadOnlyList<string> TargetNames => Facts.TargetNames;

    /// <summary>What the user should know about this task, in sentences.</summary>
    public IReadOnlyList<string> Notes => Facts.Notes;

    internal TaskFacts Facts { get; }
}
