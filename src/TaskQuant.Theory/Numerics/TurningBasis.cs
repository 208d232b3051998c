using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace TaskQuant.Theory;

/// <summary>The identity's rows, as reflections and then sweeps of rotations turn them into eigenvectors.</summary>
/// <remarks>
/// The columns are kept in narrow slabs, and many sweeps are applied at a time. A slab then stays in the cache, and
/// threads can share the slabs out.
/// </remarks>
internal sealed class TurningBasis
{
    private const int SweepsAtOnce = 32;

    private readonly Four[][] slabs;
    private readonly (double Cos, double Sin)[] rotations;
    private readonly List<(int Top, int End, int At)> sweeps = [];
    private readonly int size;
    private int noted;

    /// <param name="reflections">Each is I − uuᵀ on as many rows as u is long. The last comes first.</param>
    public TurningBasis(double[][] reflections)
    {
        size = reflections.Length;
        rotations = new (double, double)[SweepsAtOnce * size];
        slabs = new Four[(size + Width - 1) / Width][];
        Parallel.For(0, slabs.Length, slab => slabs[slab] = Reflected(slab * Width, reflections));
    }

    private static int Width => 4 * Lanes.Count;

    /// <summary>Room for a sweep, whose rotation i turns rows top + i and top + i + 1. The last comes first.</summary>
    public Span<(double Cos, double Sin)> Sweep(int top, int end)
    {
        if (noted + end - top > rotations.Length)
            CatchUp();
        sweeps.Add((top, end, noted));
        noted += end - top;
        return rotations.AsSpan(sweeps[^1].At, end - top);
    }

    public double[][] Finish()
    {
        CatchUp();
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            rows[i] = new double[size];
            for (int first = 0; first < size; first += Width)
                Numbers(slabs[first / Width], i)[..Math.Min(Width, size - first)].CopyTo(rows[i].AsSpan(first));
        }

        return rows;
    }

    private static Span<double> Numbers(Four[] slab, int row) => MemoryMarshal.Cast<Four, double>(slab.AsSpan(row, 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Four[] Reflected(int first, double[][] reflections)
    {
        var slab = new Four[reflections.Length];
        for (int row = first; row < Math.Min(slab.Length, first + Width); row++)
            Numbers(slab, row)[row - first] = 1;
        for (int i = slab.Length - 1; i > 0; i--)
        {
            (double[] u, Four along) = (reflections[i], default);
            Span<Four> rows = slab.AsSpan(0, u.Length);
            for (int a = 0; a < u.Length; a++)
                along = along.Plus(u[a], in rows[a]);
            for (int a = 0; a < u.Length; a++)
                rows[a] = rows[a].Plus(-u[a], in along);
        }

        return slab;
    }

    private void CatchUp()
    {
        Parallel.ForEach(slabs, Rotate);
        sweeps.Clear();
        noted = 0;
    }

    // The upper row of one rotation is the lower row of the next, so it stays in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rotate(Four[] slab)
    {
        foreach ((int top, int end, int at) in sweeps)
        {
            ReadOnlySpan<(double Cos, double Sin)> own = rotations.AsSpan(at, end - top);
            Four lower = slab[end];
            for (int i = own.Length - 1; i >= 0; i--)
            {
                (double cos, double sin) = own[i];
                Four upper = slab[top + i];
                slab[top + i + 1] = lower.Times(cos).Plus(sin, in upper);
                lower = upper.Times(cos).Plus(-sin, in lower);
            }

            slab[top] = lower;
        }
    }

    /// <summary>One row of a slab.</summary>
    private readonly record struct Four(Lanes A, Lanes B, Lanes C, Lanes D)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Four Times(double scale) => new(A * scale, B * scale, C * scale, D * scale);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Four Plus(double scale, in Four term) =>
            new(Fused(term.A, scale, A), Fused(term.B, scale, B), Fused(term.C, scale, C), Fused(term.D, scale, D));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Lanes Fused(Lanes term, double scale, Lanes sum) =>
            System.Numerics.Vector.MultiplyAddEstimate(term, new Lanes(scale), sum);
    }
}
