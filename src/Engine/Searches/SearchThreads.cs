namespace Coterie.Engine.Searches;

/// <summary>Gives out time slices on a number of threads. Keys that wait get equal shares, however much each asks for.</summary>
internal sealed class SearchThreads : IDisposable
{
    // A slice ends only where a kernel spends effort. One that lasts this long waits for the store, or names a huge answer.
    private static readonly TimeSpan Overdue = 4 * TimeSlice.Length;

    private readonly Lock _lock = new();
    private readonly List<TimeSlice> _running = [];
    private readonly Dictionary<string, SliceQueue> _queues = [];
    private readonly Timer _overdueCheck;
    private bool _isCheckDue;
    private TimeSpan _now;

    public SearchThreads(int count)
    {
        Count = count;
        _overdueCheck = new(_ => CheckOverdue());
    }

    public int Count { get; }

    /// <summary>The slice begins when a thread is free for it. It must be ended, whether it has begun or not.</summary>
    public TimeSlice Ask(string owner, int level)
    {
        TimeSlice slice = new(owner, level);
        lock (_lock)
        {
            if (!_queues.TryGetValue(owner, out SliceQueue? queue))
            {
                queue = new();
                _queues[owner] = queue;
            }

            // A key saves up no time while it is idle.
            queue.Clock = queue.Clock > _now ? queue.Clock : _now;
            queue.Add(slice);
            BeginSlices();
        }

        return slice;
    }

    public void End(TimeSlice slice)
    {
        lock (_lock)
        {
            if (_running.Remove(slice))
            {
                _queues[slice.Owner].Charge(slice.Level, slice.Elapsed < Overdue ? slice.Elapsed : Overdue);
                BeginSlices();
            }
            else
            {
                _queues[slice.Owner].Remove(slice);
            }
        }
    }

    public void Dispose() => _overdueCheck.Dispose();

    private void BeginSlices()
    {
        while (_running.Count < Count && FurthestBehind(queue => queue.IsWaiting) is { } next)
        {
            _now = next.Clock > _now ? next.Clock : _now;
            Begin(next.TakeNext());
        }

        if (!_isCheckDue && FurthestBehind(queue => queue.HasNewSearches) is not null)
        {
            _isCheckDue = _overdueCheck.Change(TimeSlice.Length, Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>A new search does not wait for overdue slices, but runs beside them, on up to as many threads again.</summary>
    private void CheckOverdue()
    {
        lock (_lock)
        {
            while (_running.Count < 2 * Count
                && _running.Count(slice => slice.Elapsed < Overdue) < Count
                && FurthestBehind(queue => queue.HasNewSearches) is { } next)
            {
                Begin(next.TakeFirstOf(level: 0));
            }

            _isCheckDue = false;
            BeginSlices();
        }
    }

    private SliceQueue? FurthestBehind(Func<SliceQueue, bool> mayGo)
    {
        SliceQueue? found = null;
        foreach (SliceQueue queue in _queues.Values)
        {
            if ((found is null || queue.Clock < found.Clock) && mayGo(queue))
            {
                found = queue;
            }
        }

        return found;
    }

    private void Begin(TimeSlice slice)
    {
        _running.Add(slice);
        slice.Begin();
    }
}
