using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TaskQuant;

/// <summary>Buffers that start on a cache line. In a plain array, every other vector lies across two lines.</summary>
internal static class CacheAligned
{
    private const int LineBytes = 64;

    public static ArraySegment<T> Zeros<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateArray<T>(length + (LineBytes / Unsafe.SizeOf<T>()), pinned: true);
        int bytesToLine = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (LineBytes - 1));
        return new ArraySegment<T>(array, bytesToLine / Unsafe.SizeOf<T>(), length);
    }
}
