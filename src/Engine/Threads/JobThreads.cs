using System.Runtime.InteropServices;

namespace Coterie.Engine.Threads;

/// <summary>Jobs run on threads of their own at a lower priority, so that searches go first and a job still gets a share.</summary>
internal static partial class JobThreads
{
    // Against a thread of normal priority, this gets a quarter of a core.
    private const int Niceness = 5;

    public static Task<T> RunAsync<T>(Func<T> work) => Task.Factory.StartNew(
        () =>
        {
            GiveWay();
            return work();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    /// <summary>
    /// Lowers the calling thread's priority. Linux ignores the runtime's priorities, but keeps a niceness for each
    /// thread.
    /// </summary>
    public static void GiveWay()
    {
        if (!OperatingSystem.IsLinux())
        {
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        }
        else
        {
            // From the process's own, since a thread starts with the niceness of the one that made it.
            _ = SetPriority(0, 0, GetPriority(0, Environment.ProcessId) + Niceness);
        }
    }

    [LibraryImport("libc", EntryPoint = "getpriority")]
    private static partial int GetPriority(int kind, int thread);

    [LibraryImport("libc", EntryPoint = "setpriority")]
    private static partial int SetPriority(int kind, int thread, int niceness);
}
