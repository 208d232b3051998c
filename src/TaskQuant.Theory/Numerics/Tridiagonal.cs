using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace TaskQuant.Theory;

/// <summary>A symmetric matrix, made tridiagonal by Householder's reflections, and its eigenvectors by QL.</summary>
/// <remarks>
/// The reflections and the QL rotations are only noted at first. They are then applied to the identity a few columns at
/// a time, which stay in the cache and can be shared among threads.
/// </remarks>
internal sealed class Tridiagonal
{
    private const int SlabVectors = 4, MostIterations = 60;

    private readonly int size;
    private readonly double[] diagonal, beside;

    /// <summary>Reflection i is I − uuᵀ on the first i variables.</summary>
    private readonly double[][] reflections;

    private readonly List<(int Row, double Cos, double Sin)> rotations = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tridiagonal(Matrix symmetric)
    {
        size = symmetric.RowCount;
        (diagonal, beside, reflections) = (new double[size], new double[size], new double[size][]);
        double[][] rows = [.. Operand.Of(symmetric).Lines.Select((line, i) => line[..(i + 1)].ToArray())];
        for (int i = size - 1; i >= 0; i--)
        {
            double[] u = reflections[i] = rows[i][..i];
            double length = Math.Sqrt(Kernels.Dot(u, u));
            diagonal[i] = rows[i][i];
            if (!(length > 1e-140))
            {
                Array.Clear(u);
                continue;
            }

            beside[i - 1] = -Math.CopySign(length, u[^1]);
            u[^1] -= beside[i - 1];
            Kernels.Scale(u, Math.Sqrt(2 / Kernels.Dot(u, u)));
            Reflect(rows, u);
        }
    }

    public (double[] Values, double[][] Vectors) Eigenpairs()
    {
        Diagonalize();
        double[][] vectors = [.. diagonal.Select(_ => new double[size])];
        int width = SlabVectors * Lanes.Count;
        Parallel.For(0, (size + width - 1) / width, slab => Transform(slab * width, vectors));
        return (diagonal, vectors);
    }

    // A ← A − uwᵀ − wuᵀ with w = Au − (uᵀAu/2)·u, on the lower triangle.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reflect(double[][] rows, double[] u)
    {
        double[] w = new double[u.Length];
        for (int a = 0; a < u.Length; a++)
        {
            w[a] = Kernels.Dot(rows[a], u);
            Kernels.AddScaled(w.AsSpan(0, a), u[a], rows[a]);
        }

        Kernels.AddScaled(w, -Kernels.Dot(u, w) / 2, u);
        ReadOnlySpan<Lanes> wideU = MemoryMarshal.Cast<double, Lanes>(u), wideW = MemoryMarshal.Cast<double, Lanes>(w);
        for (int a = u.Length - 1; a >= 0; a--)
        {
            (double[] row, double ua, double wa) = (rows[a], u[a], w[a]);
            Span<Lanes> wide = MemoryMarshal.Cast<double, Lanes>(row.AsSpan());
            for (int b = 0; b < wide.Length; b++)
                wide[b] -= (ua * wideW[b]) + (wa * wideU[b]);
            for (int b = wide.Length * Lanes.Count; b <= a; b++)
                row[b] -= (ua * w[b]) + (wa * u[b]);
        }
    }

    // Implicit QL with Wilkinson's shift. Each sweep chases a bulge up from the end of the block that has not yet
    // split.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Diagonalize()
    {
        (double[] d, double[] e) = (diagonal, beside);
        double negligible = 1e-16 * (d.Max(Math.Abs) + e.Max(Math.Abs));
        for (int top = 0, sweeps = 0; top < size;)
        {
            int end = top;
            while (Math.Abs(e[end]) > negligible)
                end++;
            (top, sweeps) = end == top || sweeps == MostIterations ? (top + 1, 0) : (top, sweeps + 1);
            if (sweeps == 0)
                continue;

            double gap = (d[top + 1] - d[top]) / (2 * e[top]);
            double lead = d[end] - d[top] + (e[top] / (gap + Math.CopySign(double.Hypot(gap, 1), gap)));
            double sin = 1, cos = 1, moved = 0;
            for (int i = end - 1; i >= top; i--)
            {
                (double bulge, double kept) = (sin * e[i], cos * e[i]);
                double length = e[i + 1] = Math.Sqrt((bulge * bulge) + (lead * lead));
                (sin, cos) = length > 0 ? (bulge / length, lead / length) : (0, 1);
                double lower = d[i + 1] - moved, turned = ((d[i] - lower) * sin) + (2 * cos * kept);
                moved = sin * turned;
                (d[i + 1], lead) = (lower + moved, (cos * turned) - kept);
                rotations.Add((i, cos, sin));
            }

            (d[top], e[top], e[end]) = (d[top] - moved, lead, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(int first, double[][] vectors)
    {
        int width = SlabVectors * Lanes.Count, columns = Math.Min(width, size - first);
        var slab = new Four[size];
        Span<double> numbers = MemoryMarshal.Cast<Four, double>(slab.AsSpan());
        for (int j = 0; j < columns; j++)
            numbers[((first + j) * width) + j] = 1;
        for (int i = size - 1; i > 0; i--)
        {
            (double[] u, Four along) = (reflections[i], default);
            Span<Four> rows = slab.AsSpan(0, u.Length);
            for (int a = 0; a < u.Length; a++)
                along = along.Plus(u[a], in rows[a]);
            for (int a = 0; a < u.Length; a++)
                rows[a] = rows[a].Plus(-u[a], in along);
        }

        foreach ((int row, double cos, double sin) in CollectionsMarshal.AsSpan(rotations))
        {
            (Four upper, Four lower) = (slab[row], slab[row + 1]);
            slab[row] = upper.Times(cos).Plus(-sin, in lower);
            slab[row + 1] = lower.Times(cos).Plus(sin, in upper);
        }

        for (int i = 0; i < size; i++)
            numbers.Slice(i * width, columns).CopyTo(vectors[i].AsSpan(first));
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
