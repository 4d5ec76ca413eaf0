using System.Runtime.ExceptionServices;

namespace Coterie.Algorithms.Teamwork;

/// <summary>
/// A loop from which threads take items one at a time. It is done when its items are, so nobody waits for a thread that has not woken yet.
/// </summary>
internal sealed class ParallelLoop(int count, Action<int, int> work, CancellationToken cancellation)
{
    private const int SpinsBeforeSleep = 40;

    private readonly object _gate = new();
    private ExceptionDispatchInfo? _failure;
    private int _taken;
    private int _done;

    /// <summary>Works on items until none is left to take.</summary>
    /// <param name="thread">0 for the thread that will call <see cref="WaitUntilDone"/>.</param>
    public void Run(int thread)
    {
        int done = 0;
        for (int item = TakeItem(); item < count; item = TakeItem())
        {
            RunItem(thread, item);
            done++;
        }

        bool hasEndedTheLoop = done > 0 && Interlocked.Add(ref _done, done) == count;
        if (hasEndedTheLoop && thread != 0)
        {
            lock (_gate)
            {
                Monitor.Pulse(_gate);
            }
        }
    }

    /// <summary>Throws the first exception of any item.</summary>
    public void WaitUntilDone()
    {
        // The other threads usually finish within microseconds, which is less than it takes to wake from sleep.
        SpinWait spin = default;
        while (Volatile.Read(ref _done) < count && spin.Count <= SpinsBeforeSleep)
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }

        lock (_gate)
        {
            while (Volatile.Read(ref _done) < count)
            {
                Monitor.Wait(_gate);
            }
        }

        _failure?.Throw();
    }

    private int TakeItem() => Interlocked.Increment(ref _taken) - 1;

    private void RunItem(int thread, int item)
    {
        try
        {
            if (_failure is null)
            {
                cancellation.ThrowIfCancellationRequested();
                work(thread, item);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }
}
