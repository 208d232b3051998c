using CsCheck;

namespace TaskQuant.Tests;

internal static class Property
{
    /// <summary>Checks the same generated cases on every run: CsCheck's own seed fixes only the first.</summary>
    public static void Holds<T>(this Gen<T> cases, Action<T> assert, int count = 200)
    {
        var random = new PCG(1, 2026);
        for (int i = 0; i < count; i++)
            assert(cases.Generate(random, null, out _));
    }
}
