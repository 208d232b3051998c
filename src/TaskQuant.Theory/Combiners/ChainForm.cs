using Complex = System.Numerics.Complex;

namespace TaskQuant.Theory;

/// <summary>A symmetric 2×2 matrix over a chain's outputs I and Q. For a real chain all but II is zero.</summary>
internal readonly record struct Gram(double II, double QQ, double IQ);

/// <summary>
/// A quadratic form FᵀF on the two rows of a chain, kept up to date as the chain's weights change. Once an input is in
/// focus, trying another weight for it takes a few multiplications.
/// </summary>
internal sealed class ChainForm
{
    private readonly double[][] columns;
    private readonly double[] inPhase, quadrature, none;
    private readonly int inputs;
    private double[] re, im;
    private Gram own, now;
    private double reI, imI, reQ, imQ;

    /// <param name="columns">Of F: one for each real input, or for each real part and then each imaginary one.</param>
    /// <param name="weights">The chain, so far.</param>
    public ChainForm(double[][] columns, Complex[] weights)
    {
        (this.columns, inputs) = (columns, weights.Length);
        (inPhase, quadrature) = (new double[columns[0].Length], new double[columns[0].Length]);
        re = im = none = new double[inPhase.Length];
        for (int input = 0; input < inputs; input++)
        {
            Select(input);
            Add(weights[input]);
        }

        now = Products(inPhase, quadrature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Focus(int input)
    {
        Select(input);
        own = Products(re, im);
        (reI, imI) = (Kernels.Dot(re, inPhase), Kernels.Dot(im, inPhase));
        (reQ, imQ) = (Kernels.Dot(re, quadrature), Kernels.Dot(im, quadrature));
    }

    /// <summary>The form if c + js is added to the weight in focus: I gains c·re − s·im, and Q s·re + c·im.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Gram With(Complex change)
    {
        (double c, double s) = (change.Real, change.Imaginary);
        (double cc, double ss, double cs) = (c * c, s * s, c * s);
        return new Gram(
            now.II + (2 * ((c * reI) - (s * imI) - (cs * own.IQ))) + (cc * own.II) + (ss * own.QQ),
            now.QQ + (2 * ((s * reQ) + (c * imQ) + (cs * own.IQ))) + (ss * own.II) + (cc * own.QQ),
            now.IQ + (c * (reQ + imI)) + (s * (reI - imQ)) + (cs * (own.II - own.QQ)) + ((cc - ss) * own.IQ));
    }

    public void Take(Complex change)
    {
        Add(change);
        now = Products(inPhase, quadrature);
    }

    private static Gram Products(double[] a, double[] b) =>
        new(Kernels.Dot(a, a), Kernels.Dot(b, b), Kernels.Dot(a, b));

    private void Select(int input) =>
        (re, im) = (columns[input], columns.Length > inputs ? columns[inputs + input] : none);

    private void Add(Complex weight)
    {
        Kernels.AddScaled(inPhase, weight.Real, re);
        Kernels.AddScaled(inPhase, -weight.Imaginary, im);
        Kernels.AddScaled(quadrature, weight.Imaginary, re);
        Kernels.AddScaled(quadrature, weight.Real, im);
    }
}
