using System.Runtime.ExceptionServices;

namespace Coterie.Algorithms.Teamwork;

/// <summary>One worker's threads: the caller, and helpers of its own, so that a job takes none from the pool that serves requests.</summary>
internal sealed class WorkerThreads : IDisposable
{
    private readonly SemaphoreSlim _called = new(0);
    private readonly Thread[] _helpers;
    private volatile ParallelLoop? _loop;
    private volatile bool _dismissed;

    /// <param name="prepareThread">Runs first on each helper.</param>
    public WorkerThreads(int threads, Action? prepareThread, CancellationToken cancellation)
    {
        Cancellation = cancellation;
        _helpers = [.. Enumerable.Range(1, threads - 1).Select(thread => new Thread(() => Help(thread, prepareThread)) { IsBackground = true, Name = "Job" })];
        Array.ForEach(_helpers, helper => helper.Start());
    }

    public int Count => _helpers.Length + 1;

    public CancellationToken Cancellation { get; }

    /// <summary>Calls <paramref name="work"/> with a thread's number and each item below the count, in any order. Cancellation is seen between items.</summary>
    public void For(int count, Action<int, int> work)
    {
        if (count == 0)
        {
            return;
        }

        ParallelLoop loop = _loop = new(count, work, Cancellation);
        if (Math.Min(_helpers.Length, count - 1) - _called.CurrentCount is > 0 and int wanted)
        {
            _called.Release(wanted);
        }

        loop.Run(thread: 0);
        loop.Finish();
        _loop = null;
    }

    public void Dispose()
    {
        _dismissed = true;
        _called.Release(Count);
        Array.ForEach(_helpers, helper => helper.Join());
        _called.Dispose();
    }

    private void Help(int thread, Action? prepareThread)
    {
        prepareThread?.Invoke();
        for (_called.Wait(); !_dismissed; _called.Wait())
        {
            _loop?.Run(thread);
        }
    }

    /// <summary>It is done when its items are, so nobody waits for a helper that has not woken yet.</summary>
    private sealed class ParallelLoop(int count, Action<int, int> work, CancellationToken cancellation)
    {
        private const int SpinsBeforeSleep = 40;

        private readonly object _gate = new();
        private ExceptionDispatchInfo? _failure;
        private int _taken;
        private int _done;

        public void Run(int thread)
        {
            int done = 0;
            for (; Interlocked.Increment(ref _taken) - 1 is var item && item < count; done++)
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

            if (done > 0 && Interlocked.Add(ref _done, done) == count && thread != 0)
            {
                lock (_gate)
                {
                    Monitor.Pulse(_gate);
                }
            }
        }

        public void Finish()
        {
            for (SpinWait spin = default; Volatile.Read(ref _done) < count; spin.SpinOnce(sleep1Threshold: -1))
            {
                if (spin.Count > SpinsBeforeSleep)
                {
                    lock (_gate)
                    {
                        if (Volatile.Read(ref _done) < count)
                        {
                            Monitor.Wait(_gate);
                        }
                    }
                }
            }

            _failure?.Throw();
        }
    }
}
