using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace TaskQuant;

/// <summary>The Linux calls that .NET does not offer. The numbers are the same on x86 and Arm.</summary>
internal static partial class Libc
{
    public const int NoSuchFile = 2, WouldBlock = 11, NoPermission = 13, Busy = 16;
    public const int LockExclusiveOrFail = 2 | 4;
    public const nuint EndExclusiveUse = 0x540D;
    public const short Readable = 1;
    public const int UseHugePages = 14;

    private const int ReadWrite = 0x2, NoControllingTerminal = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;

    public static SafeFileHandle OpenDevice(string path)
    {
        int descriptor = Open(path, ReadWrite | NoControllingTerminal | NonBlocking | CloseOnExec);
        return new SafeFileHandle(descriptor, ownsHandle: descriptor >= 0);
    }

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static partial int Flock(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    public static partial int Ioctl(SafeFileHandle file, nuint request);

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    public static partial int UnlockPt(SafeFileHandle master);

    [LibraryImport("libc", EntryPoint = "ptsname_r")]
    public static partial int PtsName(SafeFileHandle master, Span<byte> name, nuint length);

    [LibraryImport("libc", EntryPoint = "tcgetattr")]
    public static partial int GetAttributes(SafeFileHandle terminal, Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    public static partial void MakeRaw(Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "tcsetattr")]
    public static partial int SetAttributes(SafeFileHandle terminal, int when, ReadOnlySpan<byte> termios);

    [LibraryImport("libc", EntryPoint = "read")]
    public static partial nint Read(SafeFileHandle file, Span<byte> bytes, nuint length);

    [LibraryImport("libc", EntryPoint = "write")]
    public static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, nuint length);

    [LibraryImport("libc", EntryPoint = "poll")]
    public static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "madvise")]
    public static partial int Advise(nint address, nint length, int advice);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct PollRequest(int Descriptor, short Events, short Happened = 0);
}
