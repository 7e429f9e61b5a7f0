using System.Runtime.InteropServices;

namespace NativePen.Numerics;

/// <summary>
/// Threads from pthread_create. Once pthread_join returns the thread is wholly gone, which Thread.Join does not promise: a fork just
/// after it can copy a lock that the dying thread still holds.
/// </summary>
internal static unsafe class PosixThread
{
    private static readonly delegate* unmanaged<nint*, void*, delegate* unmanaged<nint, nint>, nint, int> Create = (delegate* unmanaged<
        nint*,
        void*,
        delegate* unmanaged<nint, nint>,
        nint,
        int>)Find("pthread_create");

    private static readonly delegate* unmanaged<nint, void*, int> Join = (delegate* unmanaged<nint, void*, int>)Find("pthread_join");
    private static readonly delegate* unmanaged<int> ProcessId = (delegate* unmanaged<int>)Find("getpid");
    private static readonly int FirstProcess = ProcessId is null ? 0 : ProcessId();

    public static bool IsAvailable => Create is not null && Join is not null;

    /// <summary>Whether this process is not the one that first asked.</summary>
    public static bool IsForkedChild => ProcessId is not null && ProcessId() != FirstProcess;

    /// <summary>Starts work that throws nothing, and returns the way to join it, or null if the system has no thread to give.</summary>
    public static Action? TryStart(Action work)
    {
        nint thread = 0;
        var handle = GCHandle.Alloc(work);
        Action join = () =>
        {
            _ = Join(thread, null);
            handle.Free();
        };

        nint started;
        if (Create(&started, null, &Enter, GCHandle.ToIntPtr(handle)) != 0)
        {
            handle.Free();
            return null;
        }

        thread = started;
        return join;
    }

    [UnmanagedCallersOnly]
    private static nint Enter(nint handle)
    {
        ((Action)GCHandle.FromIntPtr(handle).Target!)();
        return 0;
    }

    private static nint Find(string symbol) =>
        !OperatingSystem.IsWindows() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), symbol, out nint address)
            ? address
            : 0;
}
