using System.Numerics;

namespace TaskQuant.Theory;

/// <summary>Frames of a linear model: x = M·z + d∘w and s = T·z, for standard normal z and w.</summary>
internal sealed class GaussianFrames : FrameSource
{
    private readonly Model _model;
    private readonly Constellation? _symbols;
    private readonly SplitMix _seeds = new();
    private readonly float[] _sources, _noise, _mixed, _targets, _fromSources, _fromNoise;

    private GaussianFrames(LinearTask task, Model model)
        : base(task)
    {
        (_model, _symbols) = (model, task.Sampling.Symbols);
        _sources = new float[Chunk * task.Sampling.Mixing.ColumnCount];
        _noise = new float[(Chunk * task.Inputs) + Overhang];
        _mixed = new float[Chunk * model.Mixing.Stride];
        int perTarget = Chunk * model.Targets.Stride;
        _targets = new float[perTarget];
        _fromSources = new float[perTarget];
        _fromNoise = new float[perTarget];
    }

    public static Func<FrameSource> Factory(LinearTask task, ulong seed)
    {
        (var mixing, var noise, var targetMixing) = task.Sampling;
        int n = task.Inputs, k = task.Targets, r = mixing.ColumnCount;
        double[] standardize = Standardizers(task);

        // Γ·M is formed in double precision: an ill-conditioned Γ would lose the estimate if applied to rounded inputs.
        var estimateMixing = task.Estimator * mixing;
        var model = new Model(
            seed,
            n,
            new FrameMatrix(n, r, (j, c) => mixing[j, c] * standardize[j]),
            [.. noise.Select((deviation, j) => (float)(deviation * standardize[j])), .. new float[Overhang]],
            new FrameMatrix(k, r, (t, c) => targetMixing[t, c]),
            new FrameMatrix(k, r, (t, c) => estimateMixing[t, c]),
            new FrameMatrix(k, n, (t, j) => task.Estimator[t, j] * noise[j]));
        return () => new GaussianFrames(task, model);
    }

    public override void Draw(long chunk, Span<double> targets, Span<double> estimates)
    {
        _seeds.Reseed(SplitMix.Derive(_model.Seed, chunk));
        Normals.Fill(_seeds, _sources);
        for (int first = 0; _symbols is not null && first < _sources.Length; first += _sources.Length / Chunk)
            _symbols.FromNormals(_sources.AsSpan(first, targets.Length / Chunk));
        Normals.Fill(_seeds, _noise.AsSpan(0, Chunk * _model.Inputs));
        _model.Mixing.Multiply(_sources, _mixed);
        _model.Targets.Multiply(_sources, _targets);
        _model.EstimateOfSources.Multiply(_sources, _fromSources);
        _model.EstimateOfNoise.Multiply(_noise, _fromNoise);

        int n = _model.Inputs, k = targets.Length / Chunk, stride = _model.Mixing.Stride;
        for (int frame = 0; frame < Chunk; frame++)
        {
            AddNoise(_mixed.AsSpan(frame * stride, stride), _noise.AsSpan(frame * n), Inputs.AsSpan(frame * n));
            for (int t = 0, at = frame * _model.Targets.Stride; t < k; t++, at++)
            {
                targets[(frame * k) + t] = _targets[at];
                estimates[(frame * k) + t] = _fromSources[at] + _fromNoise[at];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNoise(ReadOnlySpan<float> mixed, ReadOnlySpan<float> noise, Span<float> inputs)
    {
        ReadOnlySpan<Vector<float>> clean = mixed.Vectors(), deviations = _model.Noise.Vectors()[..clean.Length];
        ReadOnlySpan<Vector<float>> draws = noise.Vectors()[..clean.Length];
        Span<Vector<float>> sums = inputs.WritableVectors()[..clean.Length];
        for (int i = 0; i < clean.Length; i++)
            sums[i] = clean[i] + (deviations[i] * draws[i]);
    }

    private sealed record Model(
        ulong Seed, int Inputs, FrameMatrix Mixing, float[] Noise, FrameMatrix Targets,
        FrameMatrix EstimateOfSources, FrameMatrix EstimateOfNoise);
}
