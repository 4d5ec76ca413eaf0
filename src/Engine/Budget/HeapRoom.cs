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

    private static readonly TimeSpan ShortestInterval = TimeSpan.FromSeconds(2);
    private static readonly Lock Collecting = new();

    private static long _lastCollection;
    private static long _released;

    public static void NoteReleased(long bytes) => Interlocked.Add(ref _released, bytes);

    /// <summary>Does nothing unless the heap is within this much of its limit.</summary>
    public static void Make(long bytes)
    {
        lock (Collecting)
        {
            GCMemoryInfo heap = GC.GetGCMemoryInfo();
            long limit = heap.TotalAvailableMemoryBytes;
            bool isTight = Math.Max(heap.TotalCommittedBytes, GC.GetTotalMemory(forceFullCollection: false)) + bytes > limit;

            // Every search pauses for a collection, so another follows at once only if there is much new garbage.
            bool isWorthwhile = Volatile.Read(ref _released) > limit / 8 || Stopwatch.GetElapsedTime(_lastCollection) > ShortestInterval;
            if (isTight && isWorthwhile)
            {
                Collect();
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

    private static void Collect()
    {
        Volatile.Write(ref _released, 0);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        _lastCollection = Stopwatch.GetTimestamp();
    }
}
