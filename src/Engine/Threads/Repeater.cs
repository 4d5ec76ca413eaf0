namespace Coterie.Engine.Threads;

/// <summary>
/// Runs some work again and again on the scheduler on which it was made, with a pause after each run. All calls must come
/// from that scheduler, which runs one thing at a time.
/// </summary>
internal sealed class Repeater : IDisposable
{
    private readonly TaskScheduler _scheduler = TaskScheduler.Current;
    private readonly Func<Task> _work;
    private readonly TimeSpan _pause;
    private readonly ITimer _timer;
    private TimeSpan _nextPause;
    private bool _isRunning;
    private volatile bool _isDisposed;

    /// <param name="work">It deals with its own failures.</param>
    public Repeater(Func<Task> work, TimeSpan pause, TimeProvider time)
    {
        _work = work;
        _pause = pause;

        // The work belongs to no request, so it must not inherit the context of the one that happens to start it.
        using (ExecutionContext.SuppressFlow())
        {
            _timer = time.CreateTimer(_ => Schedule(), null, pause, Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>The run under way, or else the last.</summary>
    public Task LastRun { get; private set; } = Task.CompletedTask;

    /// <summary>Changes the pause before the next run only.</summary>
    public void RunAfter(TimeSpan pause)
    {
        if (_isRunning)
        {
            _nextPause = pause;
        }
        else if (!_isDisposed)
        {
            _timer.Change(pause, Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose()
    {
        _isDisposed = true;
        _timer.Dispose();
    }

    private void Schedule()
    {
        if (!_isDisposed)
        {
            Task.Factory.StartNew(Start, CancellationToken.None, TaskCreationOptions.None, _scheduler);
        }
    }

    private void Start()
    {
        if (!_isRunning && !_isDisposed)
        {
            LastRun = RunAsync();
        }
    }

    private async Task RunAsync()
    {
        _isRunning = true;
        _nextPause = _pause;
        try
        {
            await _work();
        }
        finally
        {
            _isRunning = false;
            RunAfter(_nextPause);
        }
    }
}
