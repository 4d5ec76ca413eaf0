namespace Coterie.Algorithms.Teamwork;

/// <summary>
/// One worker's threads: the calling thread, and background threads of its own, so that a job takes none from the pool that
/// serves requests.
/// </summary>
public sealed class WorkerThreads : IDisposable
{
    private readonly SemaphoreSlim _wakeUps = new(0);
    private readonly Thread[] _background;
    private volatile ParallelLoop? _loop;
    private volatile bool _isDisposed;

    /// <param name="prepareThread">Runs first on each background thread.</param>
    public WorkerThreads(int threads, Action? prepareThread, CancellationToken cancellation)
    {
        Cancellation = cancellation;
        _background = [.. Enumerable.Range(1, threads - 1).Select(CreateThread)];
        Array.ForEach(_background, thread => thread.Start());

        Thread CreateThread(int thread) => new(() => RunLoops(thread, prepareThread)) { IsBackground = true, Name = "Job" };
    }

    public int Count => _background.Length + 1;

    public CancellationToken Cancellation { get; }

    /// <summary>
    /// Calls <paramref name="work"/> with a thread's number and each item below the count, in any order. Cancellation is
    /// seen between items.
    /// </summary>
    public void For(int count, Action<int, int> work)
    {
        if (count == 0)
        {
            return;
        }

        ParallelLoop loop = new(count, work, Cancellation);
        _loop = loop;
        int moreToWake = Math.Min(_background.Length, count - 1) - _wakeUps.CurrentCount;
        if (moreToWake > 0)
        {
            _wakeUps.Release(moreToWake);
        }

        loop.Run(thread: 0);
        loop.WaitUntilDone();
        _loop = null;
    }

    public void Dispose()
    {
        _isDisposed = true;
        _wakeUps.Release(Count);
        Array.ForEach(_background, thread => thread.Join());
        _wakeUps.Dispose();
    }

    private void RunLoops(int thread, Action? prepareThread)
    {
        prepareThread?.Invoke();
        _wakeUps.Wait();
        while (!_isDisposed)
        {
            _loop?.Run(thread);
            _wakeUps.Wait();
        }
    }
}
