using System.Diagnostics;

namespace Coterie.Engine.Budget;

/// <summary>
/// Makes sure that reserved memory can really be had. Under a heap limit the collector keeps the space that small objects have left,
/// and a large array can then fail although half the heap is free. Only an aggressive collection gives that space back.
/// </summary>
public static class HeapRoom
{
    /// <summary>A reservation asks each time that it has grown by this much.</summary>
    public const long Step = 16 << 20;

    // A job's collections take at most one part in so many of its time.
    private const int TimePerPause = 10;

    private static readonly TimeSpan ShortestInterval = TimeSpan.FromSeconds(2);
    private static readonly Lock Collecting = new();

    private static long _lastCollection;
    private static TimeSpan _lastPause;
    private static long _allocatedBefore;
    private static long _released;

    public static void NoteReleased(long bytes) => Interlocked.Add(ref _released, bytes);

    /// <summary>Does nothing unless the heap is within this much of its limit.</summary>
    public static void Make(long bytes)
    {
        lock (Collecting)
        {
            long limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

            // Every search pauses for a collection, so another follows at once only if there is much new garbage.
            bool isWorthwhile = Volatile.Read(ref _released) > limit / 8 || Stopwatch.GetElapsedTime(_lastCollection) > ShortestInterval;
            if (IsTight(bytes) && isWorthwhile)
            {
                Collect();
            }
        }
    }

    /// <summary>
    /// For a job between two steps. Left to itself, the collector lets large arrays pile up to several times what is in use,
    /// if the process may have that much.
    /// </summary>
    public static void CollectBetweenSteps()
    {
        lock (Collecting)
        {
            bool hasGarbage = GC.GetTotalAllocatedBytes() - _allocatedBefore > Step;
            if (hasGarbage && Stopwatch.GetElapsedTime(_lastCollection) > TimePerPause * _lastPause)
            {
                bool isTight = IsTight(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);
                Collect(isTight ? GCCollectionMode.Aggressive : GCCollectionMode.Forced);
            }
        }
    }

    /// <summary>
    /// For work that nobody has reserved for, and that is safe to repeat: if the heap has no room, makes some and tries
    /// once more.
    /// </summary>
    public static async Task<T> RetryAsync<T>(Func<Task<T>> work)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            return await work();
        }
        catch (OutOfMemoryException)
        {
            lock (Collecting)
            {
                // Many may fail at once, and one collection serves them all.
                if (_lastCollection < start)
                {
                    Collect();
                }
            }
        }

        return await work();
    }

    private static bool IsTight(long bytes)
    {
        GCMemoryInfo heap = GC.GetGCMemoryInfo();
        return Math.Max(heap.TotalCommittedBytes, GC.GetTotalMemory(forceFullCollection: false)) + bytes > heap.TotalAvailableMemoryBytes;
    }

    private static void Collect(GCCollectionMode mode = GCCollectionMode.Aggressive)
    {
        long start = Stopwatch.GetTimestamp();
        Volatile.Write(ref _released, 0);
        GC.Collect(GC.MaxGeneration, mode, blocking: true, compacting: mode == GCCollectionMode.Aggressive);
        _lastCollection = Stopwatch.GetTimestamp();
        _lastPause = Stopwatch.GetElapsedTime(start);
        _allocatedBefore = GC.GetTotalAllocatedBytes();
    }
}
