using System.Runtime.InteropServices;

namespace TaskQuant;

/// <summary>Makes large arrays. In small pages, a matrix can take longer to fault in than to multiply out.</summary>
internal static class LargeArrays
{
    private const int HugePageBytes = 2 << 20;

    public static double[] Zeros(int length)
    {
        double[] array = new double[length];
        if (OperatingSystem.IsLinux() && length >= 2 * HugePageBytes / sizeof(double))
            AskForHugePages(Marshal.UnsafeAddrOfPinnedArrayElement(array, 0), (nint)length * sizeof(double));
        return array;
    }

    // It is only advice: the array serves as well if Linux declines it, or if the collector has moved it.
    private static void AskForHugePages(nint start, nint bytes)
    {
        nint first = (start + HugePageBytes - 1) & -HugePageBytes;
        _ = Libc.Advise(first, (start + bytes - first) & -HugePageBytes, Libc.UseHugePages);
    }
}
