namespace TaskQuant.Bench;

/// <summary>For one output: the codes that differed from the twin's, and how many a healthy board could give.</summary>
/// <param name="Most">In units of <see cref="Leeway.Certain"/>, as is <paramref name="Least"/>.</param>
internal record struct Differences(long Seen, long Wild, long Most, long Least)
{
    public static Differences operator +(Differences a, Differences b) =>
        new(a.Seen + b.Seen, a.Wild + b.Wild, a.Most + b.Most, a.Least + b.Least);
}
